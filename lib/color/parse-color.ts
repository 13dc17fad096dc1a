import { InputError } from '../base/errors';
import { describe, isRecord } from '../base/values';
import type { Color } from './color';
import { colorFromObject } from './color-object';
import { colorFromNumber, colorFromText } from './color-text';
import { decodeIfText } from './json-text';
import { colorInModel } from './models';
import { Properties } from './properties';
import { fromWledState } from './wled-state';

export const COLOR_EXAMPLES =
  '"orange", "#ff8800", "255,136,0", "2700K", "hsl(32, 100%, 50%)", [255, 136, 0] or {r, g, b}';

/** Enough for `{color: {rgb: {r, g, b}}}`, and an end to objects that contain themselves. */
const DEEPEST = 3;

/** Any way to write one colour. Of a light's command or state, the colour before brightness. */
export function parseColor(value: unknown): Color {
  return requireColor(decodeIfText(value), 0);
}

/** Undefined for what is no colour at all. Throws for a colour with a part out of range. */
export function recogniseColor(value: unknown, depth = 0): Color | undefined {
  if (typeof value === 'string') return colorFromText(value);
  if (typeof value === 'number') return colorFromNumber(value);
  if (!isRecord(value)) return fromList(value);
  if (depth > DEEPEST) return undefined;
  return colorFromObject(new Properties(fromWledState(value) ?? value), (nested) =>
    readNestedColor(nested, depth + 1),
  );
}

/** A colour under a key such as `color`. White-only lights report an empty object there. */
export function readNestedColor(value: unknown, depth = 1): Color | undefined {
  return isRecord(value) && new Properties(value).empty ? undefined : requireColor(value, depth);
}

/** A number, or text too short to be meant as anything else, as `"255,0,0".split(",")` gives. */
export function isChannelValue(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && /^ ?\d{1,3} ?$/.test(value));
}

function requireColor(value: unknown, depth: number): Color {
  const color = recogniseColor(value, depth);
  if (color) return color;
  throw new InputError(`${describe(value)} is not a colour. Write one like ${COLOR_EXAMPLES}.`);
}

function fromList(value: unknown): Color | undefined {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return undefined;
  const list = value as ArrayLike<unknown>;
  if ((list.length !== 3 && list.length !== 4) || !isChannelValue(list[0])) return undefined;
  return colorInModel(list.length === 3 ? 'rgb' : 'rgbw', Array.from(list));
}
