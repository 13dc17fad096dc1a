import type { Contour } from './area';
import type { Point } from './transform';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function cornersOf({ x, y, width, height }: Rect): Contour {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

export function samePoint(a: Point, b: Point): boolean {
  return a.x === b.x && a.y === b.y;
}

/** The rectangle that a square pen covers on its way from one point to another. */
export function strokeAround(from: Point, to: Point, thickness: number): Contour {
  const { x, y } = samePoint(from, to) ? { x: thickness / 2, y: 0 } : reach(from, to, thickness);
  return [
    { x: from.x - x + y, y: from.y - y - x },
    { x: from.x + y, y: from.y - x },
    { x: to.x + y, y: to.y - x },
    { x: to.x + x + y, y: to.y + y - x },
    { x: to.x + x - y, y: to.y + y + x },
    { x: to.x - y, y: to.y + x },
    { x: from.x - y, y: from.y + x },
    { x: from.x - x - y, y: from.y - y + x },
  ];
}

/** The two borders of a thick closed outline with bevelled corners, to be filled as `nonZero`. */
export function bandAround(corners: Contour, thickness: number): Contour[] {
  return [corners, corners.toReversed()].map((loop) =>
    loop.flatMap((corner, index) => {
      const arriving = reach(loop[(index + loop.length - 1) % loop.length], corner, thickness);
      const leaving = reach(corner, loop[(index + 1) % loop.length], thickness);
      const [before, after] = [arriving, leaving].map(({ x, y }) => ({
        x: corner.x + y,
        y: corner.y - x,
      }));
      // On the inside of a bend the border doubles back through the corner, or it would cut a hole.
      const isInside = arriving.x * leaving.y < arriving.y * leaving.x;
      return isInside ? [before, corner, after] : [before, after];
    }),
  );
}

/** Half the pen's thickness, in the direction of travel. */
function reach(from: Point, to: Point, thickness: number): Point {
  const [x, y] = [to.x - from.x, to.y - from.y];
  const length = Math.hypot(x, y);
  return { x: ((x / length) * thickness) / 2, y: ((y / length) * thickness) / 2 };
}
