import { InputError } from '../base/errors';
import type { NumberRange } from '../base/fields';
import { describe } from '../base/values';
import type { Color } from '../color/color';
import { decodeIfText } from '../color/json-text';
import { parseColor } from '../color/parse-color';

// What the dialog and the runtime must agree on. This file also runs in the browser.

const WEEK = 7 * 86_400;
const seconds = (fallback: number, min = 0): NumberField => ({ min, max: WEEK, fallback });

interface NumberField extends NumberRange {
  readonly fallback: number;
}

export const NUMBER_FIELDS = {
  brightness: { min: 1, max: 100, fallback: 100 },
  timeout: seconds(5, 0.01),
  fade: seconds(1),
  liveFade: seconds(0),
  fps: { min: 1, max: 120, fallback: 30 },
  offDelay: seconds(120),
  warning: seconds(0),
  manualHold: seconds(3600),
  sensorTimeout: seconds(14_400),
  unavailableTimeout: seconds(300),
  darkBelow: { min: 0.1, max: 200_000, fallback: Infinity },
  nightBrightness: { min: 0, max: 100, fallback: 30 },
} satisfies Record<string, NumberField>;

export const WARM_WHITE = '#ffb46b';
export const LOOKS = ['color', 'gradient', 'pixels', 'effect'] as const;
const MOST_COLORS = 4096;

/** A list, JSON, or text with commas between the colours: semicolons, if they hold commas themselves. */
export function parseColorList(value: unknown): Color[] {
  const decoded = decodeIfText(value);
  const items = typeof decoded === 'string' ? splitColors(decoded) : decoded;
  if (Array.isArray(items) && items.length >= 1 && items.length <= MOST_COLORS) {
    return Array.from(items, (item) => parseColor(item));
  }
  throw new InputError(
    `The colours are ${describe(value)}, but must be a list of 1 to ${MOST_COLORS}, like "red, #ff8800".`,
  );
}

function splitColors(text: string): string[] {
  const hasNumbers = /(^|,)\s*\d{1,3}\s*(,|$)/.test(text.replace(/\([^()]*\)/g, ''));
  const separator = /[;\n]/.test(text) || hasNumbers ? /[;\n]/ : /,(?![^()]{0,60}\))/;
  return text.split(separator, MOST_COLORS + 1).filter((item) => item.trim());
}
