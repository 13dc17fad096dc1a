import { InputError } from '../base/errors';
import { numberIn } from '../base/fields';
import { describe } from '../base/values';

const ANY_NUMBER = { min: -Number.MAX_VALUE, max: Number.MAX_VALUE };
const DEGREES_PER_UNIT = { deg: 1, '°': 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };
const LONGEST_QUANTITY = 50;

/** A number in a range, perhaps as text. In text, `100%` stands for `max`. */
export function readNumber(name: string, value: unknown, max: number, min = 0): number {
  const number = percentOf(value, max) ?? numberIn(value, ANY_NUMBER);
  if (number !== undefined && number >= min && number <= max) return number;
  throw new InputError(`${name} is ${describe(value)}, but must be from ${min} to ${max}.`);
}

/** Degrees from 0 to below 360. With a CSS unit, an angle may go round more than once. */
export function readHue(value: unknown): number {
  const [, amount, unit] = /^(.+?)\s*(deg|°|grad|rad|turn)$/.exec(shortText(value)) ?? [];
  const angle = numberIn(amount, { min: -1e6, max: 1e6 });
  if (angle === undefined) return readNumber('Hue', value, 360) % 360;
  const degrees = angle * DEGREES_PER_UNIT[unit as keyof typeof DEGREES_PER_UNIT];
  return ((degrees % 360) + 360) % 360;
}

/** Senders write saturation and its partner from 0 to 1 or from 0 to 100: both at most 1 tells. */
export function areFractions(...values: unknown[]): boolean {
  return values.every((value) => numberIn(value, { min: 0, max: 1 }) !== undefined);
}

function percentOf(value: unknown, whole: number): number | undefined {
  const text = shortText(value);
  const percent = text.endsWith('%') ? numberIn(text.slice(0, -1), ANY_NUMBER) : undefined;
  return percent === undefined ? undefined : (percent * whole) / 100;
}

function shortText(value: unknown): string {
  const fits = typeof value === 'string' && value.length <= LONGEST_QUANTITY;
  return fits ? value.trim().toLowerCase() : '';
}
