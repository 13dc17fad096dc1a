import { onGrid, scanArea, type Area, type Contour } from './area';
import { contourOf, type Bar } from './bar';
import { isOpaque, type Bitmap, type Ink } from './bitmap';
import type { Gradient } from './gradient';
import { traceLine, traceLoop } from './hairline';
import { curvesOf, flatten, mapCurve, type Curve, type Pie } from './pie';
import { bandAround, cornersOf, samePoint, strokeAround, type Rect } from './shapes';
import { Transform, type Point } from './transform';

export type Paint = Ink | Gradient;

/** To Qt, a thick dot is a line of this length. */
const DOT_LENGTH = 1 / 63;
/** How far, in pixels, a curve's handles may stray before Qt halves it. */
const CURVE_TOLERANCE = 0.25;

/** Draws shapes on a bitmap with the pixels that Qt's painter gives without antialiasing. */
export class Canvas {
  transform = Transform.IDENTITY;

  constructor(readonly bitmap: Bitmap) {}

  fillRect(rect: Rect, paint: Paint): void {
    if (this.transform.keepsShapes && !this.transform.keepsAxes) {
      const y = rect.y + rect.height / 2;
      const [from, to] = this.onImage([rect.x, rect.x + rect.width].map((x) => ({ x, y })));
      this.fillBar({ from, to, ratio: Math.abs(rect.height / rect.width), capped: false }, paint);
    } else {
      this.fillPolygon(cornersOf(rect), paint);
    }
  }

  drawPoint(point: Point, thickness: number, ink: Ink): void {
    const next = { x: point.x + DOT_LENGTH, y: point.y };
    if (this.isHairline(thickness)) {
      const { x, y } = this.transform.apply(point);
      this.plot(Math.round(x), Math.round(y), ink);
    } else if (isOpaque(ink)) {
      this.drawLine(point, next, thickness, ink);
    } else {
      this.fillPolygon(strokeAround(point, next, thickness), ink);
    }
  }

  drawLine(from: Point, to: Point, thickness: number, ink: Ink): void {
    const [start, end] = this.onImage([from, to]);
    if (this.isHairline(thickness)) {
      if (samePoint(from, to)) this.drawPoint(from, thickness, ink);
      else traceLine(start, end, this.bitmap, (x, y) => this.plot(x, y, ink));
    } else if (this.transform.keepsAxes && !samePoint(start, end)) {
      const ratio =
        (thickness * this.transform.stretch) / Math.hypot(end.x - start.x, end.y - start.y);
      this.fillBar({ from: start, to: end, ratio, capped: true }, ink);
    } else {
      this.fillPolygon(strokeAround(from, to, thickness), ink);
    }
  }

  drawOutline(corners: Contour, thickness: number, ink: Ink): void {
    const loop = corners.filter(
      (corner, index) => !samePoint(corner, corners.at(index + 1) ?? corners[0]),
    );
    if (loop.length === 0) return;
    if (this.isHairline(thickness)) {
      this.trace(this.onImage(loop), ink);
    } else {
      const contours = bandAround(loop, thickness).map((border) => this.onImage(border));
      this.fill({ contours, rule: 'nonZero' }, ink);
    }
  }

  fillPolygon(corners: Contour, paint: Paint): void {
    this.fill({ contours: [this.onImage(corners)], rule: 'evenOdd' }, paint);
  }

  fillPie(pie: Pie, paint: Paint): void {
    this.fillPolygon(this.cornersOfPie(pie, CURVE_TOLERANCE), paint);
  }

  outlinePie(pie: Pie, ink: Ink): void {
    if (pie.radius === 0) return;
    if (this.isHairline(1)) {
      const place = (curve: Curve): Curve => mapCurve(curve, (at) => this.transform.apply(at));
      const arc = flatten(curvesOf(pie).map(place), (a, b) => Math.max(a, b) >= CURVE_TOLERANCE);
      this.trace([this.transform.apply(pie.centre), ...arc], ink);
    } else {
      this.drawOutline(this.cornersOfPie(pie, CURVE_TOLERANCE / 2), 1, ink);
    }
  }

  private cornersOfPie(pie: Pie, tolerance: number): Contour {
    const { stretch } = this.transform;
    return [pie.centre, ...flatten(curvesOf(pie), (a, b) => (a + b) * stretch >= tolerance)];
  }

  /** A pen of no thickness is one pixel wide whatever the transform; others stretch with it. */
  private isHairline(thickness: number): boolean {
    return thickness * this.transform.stretch <= 1;
  }

  private onImage(points: Contour): Contour {
    return points.map((point) => this.transform.apply(point));
  }

  private fillBar(bar: Bar, paint: Paint): void {
    this.fill({ contours: [contourOf(bar, this.bitmap)], rule: 'evenOdd' }, paint);
  }

  private fill({ contours, rule }: Area, paint: Paint): void {
    const snap = ({ x, y }: Point): Point => ({
      x: onGrid(x, Math.round),
      y: onGrid(y, Math.round),
    });
    const area = { contours: contours.map((contour) => contour.map(snap)), rule };
    const { bitmap } = this;
    const inverse = this.transform.invert();
    if (!inverse) return;
    scanArea(area, bitmap, (y, from, before) => {
      for (let x = from; x < before; x++) {
        if (typeof paint === 'number') {
          bitmap.blend(x, y, paint);
        } else {
          const place = inverse.apply({ x: x + 0.5, y: y + 0.5 });
          bitmap.blend(x, y, paint(place.x, place.y));
        }
      }
    });
  }

  private trace(loop: Contour, ink: Ink): void {
    traceLoop(loop, this.bitmap, (x, y) => this.plot(x, y, ink));
  }

  private plot(x: number, y: number, ink: Ink): void {
    if (this.bitmap.contains(x, y)) this.bitmap.blend(x, y, ink);
  }
}
