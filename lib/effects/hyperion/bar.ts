import type { Size } from '../../layout/layout';
import { onGrid, type Contour } from './area';
import { cornersOf } from './shapes';
import type { Point } from './transform';

/**
 * A rectangle at any angle, held as Qt holds it. The edges of a dot of odd size lie exactly on pixel
 * centres, so the order of the arithmetic here decides whole rows of pixels: do not simplify it.
 */
export interface Bar {
  /** The ends of its centre line. */
  readonly from: Point;
  readonly to: Point;
  /** Its thickness over its length. */
  readonly ratio: number;
  /** It reaches half its thickness beyond each end. */
  readonly capped: boolean;
}

/** The corners of as much of the bar as can touch the image. */
export function contourOf(bar: Bar, size: Size): Contour {
  const along = minus(bar.to, bar.from);
  const cap = times(along, bar.capped ? 0.5 * bar.ratio : 0);
  const margin = times({ x: Math.abs(along.y), y: Math.abs(along.x) }, bar.ratio * 0.5);
  const visible = shortened(minus(bar.from, cap), plus(bar.to, cap), size, margin);
  if (!visible) return [];
  const [from, to] = visible;
  const left = minus(to, from);
  const ratio = bar.ratio * Math.sqrt(squared(along) / squared(left));

  if (onGrid(left.y, Math.trunc) === 0) {
    const x = (from.x + to.x) * 0.5;
    const reach = ratio * (Math.abs(left.x) * 0.5);
    return upright(x, from.y - reach, from.y + reach, 1 / ratio);
  }
  if (onGrid(left.x, Math.trunc) === 0) {
    return upright(from.x, Math.min(from.y, to.y), Math.max(from.y, to.y), ratio);
  }
  const side = times({ x: left.y, y: -left.x }, 0.5 * ratio);
  return [plus(from, side), plus(to, side), minus(to, side), minus(from, side)].map(({ x, y }) => ({
    x: onGrid(x, Math.floor),
    y: onGrid(y, Math.floor),
  }));
}

/** The whole pixels that an upright bar covers. */
function upright(centre: number, top: number, bottom: number, ratio: number): Contour {
  const reach = 0.5 * ratio * (bottom - top);
  const [x, y] = [Math.floor(centre - reach + 0.5), Math.floor(top + 0.5)];
  const width = Math.floor(centre + reach - 0.5) + 1 - x;
  return cornersOf({ x, y, width, height: Math.floor(bottom - 0.5) + 1 - y });
}

/** The part of a line that lies within `margin` of the image. */
function shortened(from: Point, to: Point, size: Size, margin: Point): [Point, Point] | undefined {
  const along = minus(to, from);
  const [[enterX, leaveX], [enterY, leaveY]] = (['x', 'y'] as const).map((axis) =>
    [-margin[axis], (axis === 'x' ? size.width : size.height) + margin[axis]]
      .map((border) => (border - from[axis]) * (1 / along[axis]))
      .sort((a, b) => a - b),
  );
  const [enter, leave] = [Math.max(enterX, enterY, 0), Math.min(leaveX, leaveY, 1)];
  if (!(enter < leave)) return undefined;
  if (enter === 0 && leave === 1) return [from, to];
  return [plus(from, times(along, enter)), plus(from, times(along, leave))];
}

const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
const times = ({ x, y }: Point, factor: number): Point => ({ x: x * factor, y: y * factor });
const squared = ({ x, y }: Point): number => x * x + y * y;
