import convert from 'color-convert';
import { InputError } from '../base/errors';
import { normalizeName } from '../base/names';
import { describe } from '../base/values';
import { kelvinToColor, readKelvin } from './chromaticity';
import { BLACK, type Color, colorOf, dimColor, unpackColor } from './color';
import { colorInModel, isModelName, partCountOf } from './models';
import { readNumber } from './quantity';

export const LONGEST_COLOR_TEXT = 200;

/** What a template leaves in place of a number that went wrong. */
const FAILED_NUMBER = /nan|infinity|undefined|null/gi;

const KELVIN_OF_WHITES = new Map([
  ['candlelight', 1900],
  ['warmwhite', 2700],
  ['softwhite', 3000],
  ['neutralwhite', 4000],
  ['daylight', 5500],
  ['coolwhite', 6500],
  ['coldwhite', 6500],
]);
const MODEL_ALIASES = new Map([
  // A Home Assistant template prints a colour as `(255, 136, 0)`.
  ['', 'rgb'],
  ['rgba', 'rgb'],
  ['hsla', 'hsl'],
  ['hsva', 'hsv'],
  ['hsb', 'hsv'],
]);

/** Undefined for text that is no colour. Throws for a colour with a part out of range. */
export function colorFromText(original: string): Color | undefined {
  if (original.length > LONGEST_COLOR_TEXT) return undefined;
  const text = original.trim().toLowerCase();
  return (
    fromHex(text) ??
    fromPackedText(text) ??
    fromTemperature(text) ??
    fromNotation(text) ??
    fromChannels(text) ??
    fromName(normalizeName(text))
  );
}

export function colorFromNumber(packed: number): Color {
  if (Number.isInteger(packed) && packed >= 0 && packed <= 0xffffffff) return unpackColor(packed);
  throw new InputError(
    `${describe(packed)} is not a packed colour, which is a whole number 0xRRGGBB or 0xWWRRGGBB.`,
  );
}

/** The parts of `1,2,3`, `1; 2; 3` or `1 2 3`. */
export function splitParts(text: string): string[] {
  return text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/ %/g, '%')
    .split(/ ?[,;/] ?| /);
}

/** Whether text is meant as several numbers. Whether each is a good one is found out later. */
export function isNumberList(text: string): boolean {
  return /[,;\s]/.test(text) && /^[\d+.-][\d\s,;.%+-]*$/.test(text.replace(FAILED_NUMBER, '0'));
}

function fromHex(text: string): Color | undefined {
  const [, hash, digits] = /^(#?)\s*([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.exec(text) ?? [];
  if (!digits) return undefined;
  const hasAlpha = digits.length % 4 === 0;
  if (hasAlpha && !hash && /^\d+$/.test(digits)) return undefined;
  const color = colorOf(convert.hex.rgb(digits.slice(0, hasAlpha ? digits.length * 0.75 : 6)));
  if (!hasAlpha) return color;
  const alpha = digits.slice(digits.length * 0.75);
  return dimColor(color, parseInt(alpha.padEnd(2, alpha), 16) / 255);
}

function fromPackedText(text: string): Color | undefined {
  return /^(0x[\da-f]+|\d+)$/.test(text) ? colorFromNumber(Number(text)) : undefined;
}

function fromTemperature(text: string): Color | undefined {
  const [, amount, unit] = /^([\d.]+)\s*°?\s*(k|kelvin|mireds?|mirek)$/.exec(text) ?? [];
  if (!amount) return undefined;
  return kelvinToColor(readKelvin(amount, unit.startsWith('k') ? 'kelvin' : 'mireds'));
}

/** `rgb(255, 0, 0)`, `hsl(120deg 100% 50% / 0.5)` and the like. */
function fromNotation(text: string): Color | undefined {
  const [, written, inside] = /^([a-z]*)\s*\(([^()]*)\)$/.exec(text) ?? [];
  const model = MODEL_ALIASES.get(written) ?? written;
  if (!inside || !isModelName(model)) return undefined;
  const parts = splitParts(inside).map((part) => (part === 'none' ? '0' : part));
  // In CSS a bare hue may go round the circle, as one with a unit does.
  if (model.startsWith('h') && /\d$/.test(parts[0])) parts[0] += 'deg';
  const alpha = parts.length === partCountOf(model) + 1 ? readNumber('Alpha', parts.pop(), 1) : 1;
  return dimColor(colorInModel(model, parts), alpha);
}

function fromChannels(text: string): Color | undefined {
  const parts = isNumberList(text) ? splitParts(text) : [];
  if (parts.length === 3) return colorInModel('rgb', parts);
  return parts.length === 4 ? colorInModel('rgbw', parts) : undefined;
}

function fromName(name: string): Color | undefined {
  if (name === 'off' || name === 'transparent') return BLACK;
  const kelvin = KELVIN_OF_WHITES.get(name);
  if (kelvin !== undefined) return kelvinToColor(kelvin);
  try {
    return colorOf(convert.keyword.rgb(name));
  } catch {
    // color-convert has no other way to say that it does not know a name.
    return undefined;
  }
}
