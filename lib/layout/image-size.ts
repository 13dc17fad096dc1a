import type { Area, Size } from './layout';

const LONGEST_SIDE = 80;

/** How many columns and rows the LEDs stand in, going by their midpoints. */
export function gridOf(areas: readonly Area[]): Size {
  const distinct = (sums: number[]): number =>
    new Set(sums.map((sum) => Math.trunc((1000 * sum) / 2))).size;
  return {
    width: distinct(areas.map(({ left, right }) => left + right)),
    height: distinct(areas.map(({ top, bottom }) => top + bottom)),
  };
}

/** The size that Hyperion gives its effects, quirks included, so that they look the same here. */
export function hyperionImageSize(areas: readonly Area[]): Size {
  let { width, height } = gridOf(areas);
  if (width >= 3 * height) height = Math.max(1, Math.floor(width / 2));
  else if (width < height) width = Math.max(1, Math.floor(height / 2));
  const longer = Math.max(width, height, LONGEST_SIDE);
  return {
    width: Math.floor((width * LONGEST_SIDE) / longer),
    height: Math.floor((height * LONGEST_SIDE) / longer),
  };
}
