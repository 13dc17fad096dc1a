import { clamp } from '../../base/values';
import type { Size } from '../../layout/layout';
import type { Point } from './transform';

/** Corners in order; the last joins the first. */
export type Contour = readonly Point[];

export interface Area {
  readonly contours: readonly Contour[];
  /** Whether a place that the contours circle twice is a hole (`evenOdd`) or not. */
  readonly rule: 'evenOdd' | 'nonZero';
}

interface Edge {
  readonly top: Point;
  readonly bottom: Point;
  readonly slope: number;
  readonly winding: number;
}

/** From higher up than this, a rounded slope would lead an edge visibly astray. */
const FAR_ABOVE = -10_000;

/** Qt keeps corners on a grid of 1/64 pixel, and gets there by a different rounding each time. */
export function onGrid(coordinate: number, round: (value: number) => number): number {
  return round(coordinate * 64) / 64;
}

/** Qt keeps slopes with 16 bits of fraction, which decides the pixels that an edge just meets. */
export function roundSlope(slope: number): number {
  return Math.trunc(slope * 65536) / 65536;
}

/**
 * Visits, row by row, the pixels whose centre lies in the area. A centre exactly on a right or
 * bottom edge is inside; on a left or top edge, outside. Only rows of the image cost any time.
 */
export function scanArea(
  area: Area,
  { width, height }: Size,
  visit: (y: number, from: number, before: number) => void,
): void {
  const edges = area.contours.flatMap(edgesOf);
  const highest = edges.reduce((y, edge) => Math.min(y, edge.top.y), height);
  const lowest = edges.reduce((y, edge) => Math.max(y, edge.bottom.y), 0);
  for (let y = Math.max(Math.round(highest), 0); y < Math.min(lowest, height); y++) {
    const centre = y + 0.5;
    const crossings = edges
      .filter(({ top, bottom }) => top.y < centre && centre <= bottom.y)
      .map(({ top, slope, winding }) => ({
        x: clamp(Math.round(top.x + slope * (centre - top.y)), 0, width),
        winding,
      }))
      .sort((a, b) => a.x - b.x);
    let turns = 0;
    let from = 0;
    for (const { x, winding } of crossings) {
      if (area.rule === 'evenOdd' ? turns % 2 !== 0 : turns !== 0) visit(y, from, x);
      turns += winding;
      from = x;
    }
  }
}

function edgesOf(contour: Contour): Edge[] {
  return contour.map((from, index) => {
    const to = contour[(index + 1) % contour.length];
    const [top, bottom, winding] = from.y < to.y ? [from, to, 1] : [to, from, -1];
    const slope = (bottom.x - top.x) / (bottom.y - top.y);
    return { top, bottom, winding, slope: top.y > FAR_ABOVE ? roundSlope(slope) : slope };
  });
}
