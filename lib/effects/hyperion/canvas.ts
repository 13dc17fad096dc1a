import { clamp } from '../../base/values';
import type { Bitmap, Ink } from './bitmap';
import type { Gradient } from './gradient';
import { rectCorners, wideLine, wideOutline, type Polygon, type Rect } from './shapes';
import { Transform, type Point } from './transform';

type Paint = Ink | Gradient;
type Edge = readonly [from: Point, to: Point];

/** Keeps the rounding error of a sine from moving a point that lies on a pixel's border. */
const TOLERANCE = 1e-9;

/**
 * Draws on a bitmap through a transform, without antialiasing. Only the bitmap's own rows and
 * columns are visited, so a shape of any size is quick.
 */
export class Canvas {
  transform = Transform.IDENTITY;

  constructor(readonly bitmap: Bitmap) {}

  fillRect(rect: Rect, paint: Paint): void {
    this.fill([rectCorners(rect)], paint);
  }

  drawLine(from: Point, to: Point, thickness: number, ink: Ink): void {
    if (this.isWide(thickness)) this.fill([wideLine(from, to, Math.max(thickness, 1))], ink);
    else this.trace([[this.transform.apply(from), this.transform.apply(to)]], ink);
  }

  drawRect(rect: Rect, thickness: number, ink: Ink): void {
    if (this.isWide(thickness)) this.fill(wideOutline(rect, Math.max(thickness, 1)), ink);
    else this.outline(rectCorners(rect), ink);
  }

  /** One pixel wide. */
  outline(polygon: Polygon, ink: Ink): void {
    this.trace(this.edgesOf(polygon), ink);
  }

  /** Paints each pixel whose centre has an odd number of edges to its left. */
  fill(polygons: readonly Polygon[], paint: Paint): void {
    const { bitmap } = this;
    const inverse = this.transform.invert();
    if (!inverse) return;
    const inkAt = (column: number, row: number): Ink => {
      if (typeof paint === 'number') return paint;
      const { x, y } = inverse.apply({ x: column + 0.5, y: row + 0.5 });
      return paint(x, y);
    };

    const crossings: number[][] = [];
    for (const [from, to] of polygons.flatMap((polygon) => this.edgesOf(polygon))) {
      const [first, end] = centresBetween(from.y, to.y, bitmap.height);
      for (let row = first; row < end; row++) {
        const x = from.x + ((row + 0.5 - from.y) * (to.x - from.x)) / (to.y - from.y);
        (crossings[row] ??= []).push(x);
      }
    }
    crossings.forEach((xs, row) => {
      xs.sort((a, b) => a - b);
      for (let at = 0; at < xs.length; at += 2) {
        const [first, end] = centresBetween(xs[at], xs[at + 1], bitmap.width);
        for (let column = first; column < end; column++) {
          bitmap.blend(column, row, inkAt(column, row));
        }
      }
    });
  }

  /** A shear widens even the thinnest pen. */
  private isWide(thickness: number): boolean {
    const { xAxis, yAxis } = this.transform;
    return thickness > 1 || [xAxis, yAxis].some(({ x, y }) => Math.hypot(x, y) > 1 + TOLERANCE);
  }

  /** In the bitmap's coordinates. */
  private edgesOf(polygon: Polygon): Edge[] {
    const corners = polygon.map((corner) => this.transform.apply(corner));
    return corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]]);
  }

  /** Thin lines. A pixel that two of them share is painted once, as translucent ink would show. */
  private trace(edges: readonly Edge[], ink: Ink): void {
    const { bitmap } = this;
    const painted = new Set<number>();
    const plot = (x: number, y: number): void => {
      if (!bitmap.contains(x, y) || painted.has(bitmap.offsetOf(x, y))) return;
      painted.add(bitmap.offsetOf(x, y));
      bitmap.blend(x, y, ink);
    };
    for (const [from, to] of edges) {
      if (Math.abs(to.x - from.x) >= Math.abs(to.y - from.y)) {
        eachColumn(from, to, bitmap.width, plot);
      } else {
        eachColumn(transposed(from), transposed(to), bitmap.height, (y, x) => plot(x, y));
      }
    }
  }
}

/** The pixels whose centres lie past the lower bound and up to the higher, as first and end. */
function centresBetween(one: number, other: number, size: number): [number, number] {
  const [low, high] = [Math.min(one, other), Math.max(one, other)];
  return [Math.max(pixelAt(low + 0.5), 0), Math.min(pixelAt(high + 0.5), size)];
}

/** Gives one pixel in each column that a line of at most 45° touches. */
function eachColumn(
  from: Point,
  to: Point,
  columns: number,
  plot: (x: number, y: number) => void,
): void {
  const slope = (to.y - from.y) / (to.x - from.x) || 0;
  const [left, right] = [Math.min(from.x, to.x), Math.max(from.x, to.x)];
  // Whole coordinates are a pixel's top left corner, which a rising line leaves at once.
  const sampledAt = slope > 0 ? 0.5 : 0;
  const last = Math.min(pixelAt(right), columns - 1);
  for (let x = Math.max(pixelAt(left), 0); x <= last; x++) {
    plot(x, pixelAt(from.y + slope * (clamp(x + sampledAt, left, right) - from.x)));
  }
}

function pixelAt(coordinate: number): number {
  return Math.floor(coordinate + TOLERANCE);
}

function transposed({ x, y }: Point): Point {
  return { x: y, y: x };
}
