import { InputError } from '../base/errors';
import { numberIn } from '../base/fields';
import { parseLenientJson } from '../base/lenient-json';
import { clamp, describe, isRecord } from '../base/values';
import {
  checkLedCount,
  gridOf,
  hyperionImageSize,
  isBlacklisted,
  type Area,
  type Layout,
} from './layout';
import { SCREEN_ASPECT } from './tv-frame';

const EXAMPLE = '{"hmin": 0, "hmax": 0.1, "vmin": 0, "vmax": 0.08}';
const ANY_NUMBER = { min: -Infinity, max: Infinity };
/** An export has its layouts under `instances[n].settings.leds`. */
const DEEPEST = 6;

/** The lists of LEDs among pasted values: one, or one for each instance of a whole configuration. */
export function ledListsIn(values: unknown[]): unknown[][] {
  if (values.some(isLed)) return [values];
  const lists = values.flatMap((value) => (isLedList(value) ? [value] : listsWithin(value, 0)));
  if (lists.length > 0) return lists;
  const found = values.length > 0 ? describe(values[0]) : 'empty';
  throw new InputError(
    `The layout is ${found}, but must be a list of LEDs like [${EXAMPLE}], a Hyperion configuration with one under "leds", or WLED's ledmap.json or 2d-gaps.json.`,
  );
}

export function hyperionLayout(leds: readonly unknown[]): Layout {
  checkLedCount(leds.length);
  const areas = leds.map(areaOf);
  const lit = areas.filter((area) => !isBlacklisted(area));
  const grid = gridOf(lit);
  const image = hyperionImageSize(areas);
  if (grid.width <= 1 || grid.height <= 1) {
    return {
      shape: 'line',
      areas,
      image,
      aspect: Math.max(grid.width, 1) / Math.max(grid.height, 1),
    };
  }
  const isMatrix =
    grid.width * grid.height <= areas.length &&
    lit.every(
      ({ left, right, top, bottom }) => (right - left) * (bottom - top) * areas.length > 0.4,
    );
  if (isMatrix) return { shape: 'surface', areas, image: grid, aspect: grid.width / grid.height };
  return { shape: lit.some(isInner) ? 'surface' : 'ring', areas, image, aspect: SCREEN_ASPECT };
}

function isInner({ left, right, top, bottom }: Area): boolean {
  return Math.abs(left + right - 1) < 0.5 && Math.abs(top + bottom - 1) < 0.5;
}

function isLed(value: unknown): boolean {
  return isRecord(value) && ['hmin', 'hmax', 'h', 'hscan'].some((key) => key in value);
}

function isLedList(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.some(isLed);
}

function listsWithin(value: unknown, depth: number): unknown[][] {
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return [];
  if (isRecord(value)) {
    if (isLedList(value.leds)) return [value.leds];
    // A backup of the database, as HyperHDR writes it, holds each section as text.
    if (value.type === 'leds' && typeof value.config === 'string') {
      return parseLenientJson(value.config, 'The layout').filter(isLedList);
    }
  }
  return Object.values(value).flatMap((inner) => listsWithin(inner, depth + 1));
}

function areaOf(led: unknown, index: number): Area {
  const [left, right] = rangeOf(led, 'h', index);
  const [top, bottom] = rangeOf(led, 'v', index);
  return { left, right, top, bottom };
}

function rangeOf(led: unknown, axis: 'h' | 'v', index: number): [number, number] {
  const ends = isRecord(led) ? endsOf(led, axis) : [];
  const [one, other] = ends.map((end) => numberIn(end, ANY_NUMBER));
  if (one === undefined || other === undefined) {
    throw new InputError(
      `LED ${index} of the layout is ${describe(led)}, but needs numbers for ${axis}min and ${axis}max, like ${EXAMPLE}.`,
    );
  }
  return [clamp(Math.min(one, other), 0, 1), clamp(Math.max(one, other), 0, 1)];
}

/** Hyperion has written an LED in three ways over the years. */
function endsOf(led: Record<string, unknown>, axis: 'h' | 'v'): unknown[] {
  const [older, oldest] = [led[axis], led[`${axis}scan`]];
  if (isRecord(oldest)) return [oldest.minimum, oldest.maximum];
  if (isRecord(older)) return [older.min, older.max];
  return [led[`${axis}min`], led[`${axis}max`]];
}
