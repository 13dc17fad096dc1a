import { InputError } from '../base/errors';
import type { NumberRange } from '../base/fields';
import { MAX_LEDS } from '../frame/frame';

/** The part of the picture that one LED shows, in fractions from 0 to 1, from the top left. */
export interface Area {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Where the LEDs are. Plain data, so that it can be posted to a worker or sent as JSON. */
export interface Layout {
  /** A `line` has two ends, a `ring` goes round the picture, a `surface` covers it. */
  readonly shape: 'line' | 'ring' | 'surface';
  /** One for each LED, in wiring order. */
  readonly areas: readonly Area[];
  /** The size at which scripts draw. */
  readonly image: Size;
  /** The columns and rows of places, if the LEDs do not tell: they leave some out, or lie between. */
  readonly grid?: Size;
  /** Width over height in the room, so that circles are round. */
  readonly aspect: number;
}

/** The strip that is assumed where no layout was chosen. */
export const DEFAULT_LED_COUNT = 60;

export const LED_COUNT: NumberRange = { min: 1, max: MAX_LEDS, whole: true };
export const LONGEST_IMAGE_SIDE = 80;

/** Hyperion marks an LED that must stay dark with an area of all zeros. */
export const BLACKLISTED: Area = { left: 0, right: 0, top: 0, bottom: 0 };

export function isBlacklisted({ left, right, top, bottom }: Area): boolean {
  return left === 0 && right === 0 && top === 0 && bottom === 0;
}

export function blacklistedLeds({ areas }: Layout): number[] {
  return areas.flatMap((area, led) => (isBlacklisted(area) ? [led] : []));
}

export function checkLedCount(count: number): void {
  if (count >= 1 && count <= MAX_LEDS) return;
  throw new InputError(`The layout has ${count} LEDs, but must have from 1 to ${MAX_LEDS}.`);
}

export function stripLayout(count: number): Layout {
  checkLedCount(count);
  const areas = Array.from({ length: count }, (_, led) => ({
    left: led / count,
    right: (led + 1) / count,
    top: 0,
    bottom: 1,
  }));
  return { shape: 'line', areas, image: hyperionImageSize(areas), aspect: count };
}

/** How many places a line has, and each LED's. Unless the line is mapped, they follow the wire. */
export function placesOnLine({ areas, grid }: Layout): { length: number; places: number[] } {
  if (!grid) return { length: areas.length, places: [...areas.keys()] };
  const places = areas.map(({ left, top }) => Math.round(left * grid.width + top * grid.height));
  return { length: grid.width * grid.height, places };
}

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
  const longer = Math.max(width, height, LONGEST_IMAGE_SIDE);
  return {
    width: Math.floor((width * LONGEST_IMAGE_SIDE) / longer),
    height: Math.floor((height * LONGEST_IMAGE_SIDE) / longer),
  };
}
