import { BANDS } from '../../../music/measures';
import { apart } from '../../drawing/curves';
import type { Geometry } from '../../drawing/geometry';

/** From 0 in the middle to 1 at the ends. A ring has its middle at the bottom, and ends at the top. */
export function outward({ shape, radius, angle }: Geometry): Float32Array {
  return shape === 'ring' ? angle.map((turn) => 2 * apart(turn, 0.5)) : radius;
}

/** How much of the way `outward` one LED takes. */
export function outwardStep({ steps, lanes }: Geometry): number {
  return 2 / Math.hypot(steps, lanes);
}

/** The bands as one smooth curve, from the bass at 0 to the treble at 1. */
export function bandAt(bands: ArrayLike<number>, part: number): number {
  const place = part * (BANDS - 1);
  const band = Math.min(Math.floor(place), BANDS - 2);
  return bands[band] + (place - band) * (bands[band + 1] - bands[band]);
}

/** The loudest of the bands from `first` up to `end`. */
export function loudestOf(bands: ArrayLike<number>, first: number, end: number): number {
  let loudest = bands[first];
  for (let band = first + 1; band < end; band++) loudest = Math.max(loudest, bands[band]);
  return loudest;
}
