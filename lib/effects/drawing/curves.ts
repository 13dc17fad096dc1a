const WAVE_STEPS = 2048;
const WAVE = Float32Array.from(
  { length: WAVE_STEPS },
  (_, step) => 0.5 - 0.5 * Math.cos((2 * Math.PI * step) / WAVE_STEPS),
);

/** The place within the current cycle, from 0 up to 1, also for negative values. */
export function fraction(value: number): number {
  return value - Math.floor(value);
}

/** A sine that is 0 at every whole number and 1 halfway between. */
export function wave(cycles: number): number {
  return WAVE[(fraction(cycles) * WAVE_STEPS) & (WAVE_STEPS - 1)];
}

/** Eases from 0 at `start` to 1 at `end`. `end` may be the lower of the two. */
export function ease(start: number, end: number, value: number): number {
  const part = (value - start) / (end - start);
  if (part <= 0) return 0;
  return part >= 1 ? 1 : part * part * (3 - 2 * part);
}

/** How far apart two places on a circle of length 1 are: from 0 to 0.5. */
export function apart(one: number, other: number): number {
  return Math.abs(fraction(one - other + 0.5) - 0.5);
}

/** Straight from 0 at every whole number to 1 halfway between, and back. */
export function zigzag(cycles: number): number {
  return 2 * apart(cycles, 0);
}
