/**
 * A number from 0 up to 1 that looks random, but is always the same for the same whole numbers.
 * Effects use it in place of Math.random, so that a moment looks the same on every host.
 */
export function chance(one: number, other = 0): number {
  let bits = Math.imul(one, 0x9e3779b1) ^ Math.imul(other + 1, 0x85ebca77);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return ((bits ^ (bits >>> 16)) >>> 2) / 2 ** 30;
}

const SIDE = 128;
const MASK = SIDE - 1;
let lattice: Float32Array | undefined;

/** Smooth hills from 0 to 1, about one unit wide. */
export function noise(x: number, y: number): number {
  lattice ??= new Float32Array(SIDE * SIDE).map((_, index) => chance(index));
  const column = Math.floor(x);
  const row = Math.floor(y);
  const across = smooth(x - column);
  const left = column & MASK;
  const right = (left + 1) & MASK;
  const upper = (row & MASK) * SIDE;
  const lower = ((row + 1) & MASK) * SIDE;
  const top = lattice[upper + left] + (lattice[upper + right] - lattice[upper + left]) * across;
  const bottom = lattice[lower + left] + (lattice[lower + right] - lattice[lower + left]) * across;
  return top + (bottom - top) * smooth(y - row);
}

function smooth(part: number): number {
  return part * part * (3 - 2 * part);
}
