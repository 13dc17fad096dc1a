import { InputError } from '../base/errors';
import { numberIn } from '../base/fields';
import { parseLenientJson } from '../base/lenient-json';
import { describe, isRecord } from '../base/values';
import { namedPalette, Palette, PALETTE_NAMES } from './drawing/palette';
import type { Packed } from './drawing/pixels';

export const MOST_PALETTE_COLORS = 32;
export const ACCEPTED_PALETTES = `a list of 1 to ${MOST_PALETTE_COLORS} colours, a WLED palette, or one of ${PALETTE_NAMES.join(', ')}`;

const LONGEST_TEXT = 10_000;
const BYTE = { min: 0, max: 255, whole: true };
const EXAMPLES = '[0, "ff0000", 255, "0000ff"] or [0, 255, 0, 0, 255, 0, 0, 255]';

type ColorReader = (value: unknown) => Packed;

/** A name, a list of colours, or a WLED custom palette: its file or its list, also as text. */
export function readPalette(given: unknown, readColor: ColorReader): Palette | undefined {
  const word = typeof given === 'string' ? given.trim().toLowerCase() : undefined;
  const name = PALETTE_NAMES.find((candidate) => candidate === word);
  if (name) return namedPalette(name);

  const value = decoded(given);
  const list = isRecord(value) ? value.palette : value;
  if (!Array.isArray(list) || list.length === 0) return undefined;
  if (list.length > MOST_PALETTE_COLORS * 4) return undefined;
  // Elsewhere three digits in quotes are a short hex colour.
  const mayBeQuoted = isRecord(value) || list[0] === '0';
  const items = Array.from(list, (item: unknown) => (mayBeQuoted ? unquoted(item) : item));
  const palette =
    isRecord(value) || holdsPositions(items)
      ? readStops(items, readColor)
      : new Palette(items.map(readColor));
  return palette.colors.length <= MOST_PALETTE_COLORS ? palette : undefined;
}

/** A file comes as text or, from a file-in node, as bytes. */
function decoded(value: unknown): unknown {
  const isFile = value instanceof Uint8Array && value.length <= LONGEST_TEXT;
  const text = isFile ? new TextDecoder().decode(value) : value;
  if (typeof text !== 'string' || text.length > LONGEST_TEXT || !/[["]/.test(text)) return value;
  const values = parseLenientJson(text, 'The palette');
  return values.length === 1 ? values[0] : values;
}

function unquoted(item: unknown): unknown {
  return typeof item === 'string' && /^\d{1,3}$/.test(item) ? Number(item) : item;
}

/** A position and a colour's text, or a position and three channels. */
function stopLengthOf(list: readonly unknown[]): 2 | 4 {
  return typeof list[1] === 'string' ? 2 : 4;
}

/** A number is a colour too, but those up to 255 are all plain blues, which few lists are made of. */
function holdsPositions(list: readonly unknown[]): boolean {
  const length = stopLengthOf(list);
  const positions = list.filter((_, at) => at % length === 0);
  if (!positions.every(isByte) || new Set(positions).size < 2) return false;
  if (length === 2)
    return list.length >= 4 && list.every((item, at) => at % 2 === 0 || typeof item === 'string');
  if (list.length < 8 || !list.every(isByte)) return false;
  const rises = positions.every((position, at) => at === 0 || position >= positions[at - 1]);
  const isRampOfBlues = list.every((blue, at) => at === 0 || blue > list[at - 1]);
  return rises && !isRampOfBlues;
}

function isByte(value: unknown): value is number {
  return typeof value === 'number' && numberIn(value, BYTE) !== undefined;
}

function readStops(list: readonly unknown[], readColor: ColorReader): Palette {
  const length = stopLengthOf(list);
  const stops = Array.from({ length: Math.ceil(list.length / length) }, (_, index) => {
    const stop = list.slice(index * length, (index + 1) * length);
    const position = numberIn(stop[0], BYTE);
    if (position === undefined || stop.length < length) {
      throw new InputError(
        `The palette has the stop ${describe(stop)}, but each needs a position from 0 to 255 and a colour, as in ${EXAMPLES}.`,
      );
    }
    return { position, color: readColor(length === 2 ? withoutWhite(stop[1]) : stop.slice(1)) };
  }).sort((one, other) => one.position - other.position);
  return new Palette(
    stops.map(({ color }) => color),
    stops.map(({ position }) => position / 255),
  );
}

/** WLED writes RRGGBB or RRGGBBWW, and its palettes ignore the white. */
function withoutWhite(color: unknown): unknown {
  return typeof color === 'string' ? color.replace(/^([\da-f]{6})([\da-f]{2})?$/i, '#$1') : color;
}
