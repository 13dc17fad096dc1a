import type { Point } from './transform';

/** Corners in order; the last is joined to the first. */
export type Polygon = readonly Point[];

export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

/** A slice of a circle. Degrees run counter-clockwise from 3 o'clock. */
export interface Pie {
  readonly centre: Point;
  readonly radius: number;
  readonly start: number;
  readonly span: number;
}

/** How far the chords that stand for an arc may lie from it, in pixels. */
const CHORD_ERROR = 0.05;
/** Keeps a huge pie quick. */
const MOST_CHORDS = 2048;

export function rectCorners({ x, y, width, height }: Rect): Polygon {
  return [
    { x, y },
    { x: x + width, y },
    { x: x + width, y: y + height },
    { x, y: y + height },
  ];
}

export function pieCorners({ centre, radius, start, span }: Pie): Polygon {
  const [first, sweep] = [start, span].map((degrees) => (degrees * Math.PI) / 180);
  // A chord over a small angle a lies radius · a² / 8 from its arc.
  const needed = Math.ceil(Math.abs(sweep) * Math.sqrt(radius / (8 * CHORD_ERROR)));
  const chords = Math.min(needed, MOST_CHORDS) || 1;
  const arc = Array.from({ length: chords + 1 }, (_, index) => {
    const angle = first + (sweep * index) / chords;
    return { x: centre.x + radius * Math.cos(angle), y: centre.y - radius * Math.sin(angle) };
  });
  return Math.abs(span) < 360 ? [centre, ...arc] : arc;
}

/** The rectangle round a line, reaching half the thickness past each end. A dot gives a square. */
export function wideLine(from: Point, to: Point, thickness: number): Polygon {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const [cos, sin] = length > 0 ? [(to.x - from.x) / length, (to.y - from.y) / length] : [1, 0];
  const corner = ({ x, y }: Point, along: number, across: number): Point => ({
    x: x + ((along * cos - across * sin) * thickness) / 2,
    y: y + ((along * sin + across * cos) * thickness) / 2,
  });
  return [corner(from, -1, -1), corner(to, 1, -1), corner(to, 1, 1), corner(from, -1, 1)];
}

/** A band centred on a rectangle's sides: its outside, with bevelled corners, and any hole. */
export function wideOutline({ x, y, width, height }: Rect, thickness: number): Polygon[] {
  const [left, right] = [Math.min(x, x + width), Math.max(x, x + width)];
  const [top, bottom] = [Math.min(y, y + height), Math.max(y, y + height)];
  const half = thickness / 2;
  const outside = [
    { x: left - half, y: top },
    { x: left, y: top - half },
    { x: right, y: top - half },
    { x: right + half, y: top },
    { x: right + half, y: bottom },
    { x: right, y: bottom + half },
    { x: left, y: bottom + half },
    { x: left - half, y: bottom },
  ];
  const hole = {
    x: left + half,
    y: top + half,
    width: right - left - thickness,
    height: bottom - top - thickness,
  };
  return hole.width > 0 && hole.height > 0 ? [outside, rectCorners(hole)] : [outside];
}
