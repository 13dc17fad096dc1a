import { checkLedCount, LONGEST_IMAGE_SIDE, type Area, type Layout } from './layout';

export interface RingOptions {
  /** The LEDs of each ring, in wiring order. Several rings lie one inside the other. */
  readonly rings: readonly number[];
  /** Where each ring begins, in degrees clockwise from the top. */
  readonly angle?: number;
  readonly anticlockwise?: boolean;
}

/** Of the distance between two LEDs: small enough that neighbours on a slant do not overlap. */
const LED_SIDE = 0.65;

export function ringLayout({ rings, angle = 0, anticlockwise = false }: RingOptions): Layout {
  checkLedCount(rings.reduce((sum, count) => sum + count, 0));
  const radii = radiiOf(rings);
  const outermost = radii.reduce((one, other) => Math.max(one, other));
  const side = Math.min(Math.round(2 * outermost) + 1, LONGEST_IMAGE_SIDE);
  // The outermost ring passes through the centres of the image's outermost pixels.
  const scale = outermost > 0 ? (side - 1) / side / (2 * outermost) : 1;
  const half = (LED_SIDE * scale) / 2;

  const areas = rings.flatMap((count, ring) =>
    Array.from({ length: count }, (_, led): Area => {
      const bearing = 2 * Math.PI * (angle / 360 + (anticlockwise ? -led : led) / count);
      const x = 0.5 + scale * radii[ring] * Math.sin(bearing);
      const y = 0.5 - scale * radii[ring] * Math.cos(bearing);
      return { left: x - half, right: x + half, top: y - half, bottom: y + half };
    }),
  );
  const grid = { width: side, height: side };
  return { shape: rings.length > 1 ? 'surface' : 'ring', areas, image: grid, grid, aspect: 1 };
}

/** In distances between LEDs. A ring is as small as its LEDs and the ring inside it allow. */
function radiiOf(rings: readonly number[]): number[] {
  const fromInside = [...rings.keys()].sort((one, other) => rings[one] - rings[other]);
  const radii: number[] = [];
  let inner = -1;
  for (const ring of fromInside) {
    const needed = rings[ring] === 1 ? 0 : 0.5 / Math.sin(Math.PI / rings[ring]);
    inner = radii[ring] = Math.max(needed, inner + 1);
  }
  return radii;
}
