import type { Point } from './transform';

/** Angles are in degrees, from 3 o'clock, counter-clockwise. */
export interface Pie {
  readonly centre: Point;
  readonly radius: number;
  readonly start: number;
  readonly span: number;
}

/** A cubic Bézier curve: its start, two handles and its end. */
export type Curve = readonly [Point, Point, Point, Point];

/** How far the handles reach when one curve stands for a quarter of a circle. */
const HANDLE = (4 / 3) * (Math.SQRT2 - 1);
const QUARTER: Curve = [
  { x: 1, y: 0 },
  { x: 1, y: HANDLE },
  { x: HANDLE, y: 1 },
  { x: 0, y: 1 },
];
/** Bounds the work on a huge pie. */
const MOST_HALVINGS = 8;

/** The arc as one curve for each quadrant it passes. Qt's corners fall where these are halved. */
export function curvesOf({ centre, radius, start, span }: Pie): Curve[] {
  const [least, most] = [Math.min(start, start + span), Math.max(start, start + span)];
  const curves: Curve[] = [];
  for (let quadrant = Math.floor(least / 90); quadrant * 90 < most || !curves.length; quadrant++) {
    const [from, to] = [least, most].map((angle) => progressAt(angle - quadrant * 90));
    const [head] = split(QUARTER, to);
    const [, piece] = split(head, to > 0 ? from / to : 0);
    const cos = Math.round(Math.cos((quadrant * Math.PI) / 2));
    const sin = Math.round(Math.sin((quadrant * Math.PI) / 2));
    curves.push(
      mapCurve(piece, ({ x, y }) => ({
        x: centre.x + radius * (x * cos - y * sin),
        y: centre.y - radius * (x * sin + y * cos),
      })),
    );
  }
  return span < 0 ? curves.reverse().map(([a, b, c, d]) => [d, c, b, a]) : curves;
}

export function mapCurve([a, b, c, d]: Curve, map: (point: Point) => Point): Curve {
  return [map(a), map(b), map(c), map(d)];
}

/** Corners along joined curves, which are halved until they count as straight. */
export function flatten(
  curves: readonly Curve[],
  isBent: (firstStray: number, secondStray: number) => boolean,
): Point[] {
  const cornersAfterStart = (curve: Curve, halvings: number): Point[] =>
    halvings < MOST_HALVINGS && isBent(...straysOf(curve))
      ? split(curve, 0.5).flatMap((half) => cornersAfterStart(half, halvings + 1))
      : [curve[3]];
  return [curves[0][0], ...curves.flatMap((curve) => cornersAfterStart(curve, 0))];
}

/** Roughly how far each handle lies from the straight line between the ends. */
function straysOf([start, first, second, end]: Curve): [number, number] {
  const [x, y] = [end.x - start.x, end.y - start.y];
  const stray = (handle: Point): number =>
    Math.abs(x * (handle.y - start.y) - y * (handle.x - start.x)) / (Math.abs(x) + Math.abs(y));
  return [stray(first), stray(second)];
}

/** How far along the quarter curve, from 0 to 1, an angle lies. */
function progressAt(degrees: number): number {
  if (degrees <= 0 || degrees >= 90) return Number(degrees > 0);
  let progress = degrees / 90;
  // Progress is nearly proportional to the angle, so each correction gains more than a digit.
  for (let round = 0; round < 5; round++) {
    const [, [{ x, y }]] = split(QUARTER, progress);
    progress += degrees / 90 - Math.atan2(y, x) / (Math.PI / 2);
  }
  return progress;
}

function split([a, b, c, d]: Curve, progress: number): [Curve, Curve] {
  const between = (from: Point, to: Point): Point => ({
    x: from.x * (1 - progress) + to.x * progress,
    y: from.y * (1 - progress) + to.y * progress,
  });
  const [ab, bc, cd] = [between(a, b), between(b, c), between(c, d)];
  const [abc, bcd] = [between(ab, bc), between(bc, cd)];
  const cut = between(abc, bcd);
  return [
    [a, ab, abc, cut],
    [cut, bcd, cd, d],
  ];
}
