import { InputError } from '../base/errors';
import { normalizeName } from '../base/names';
import { isRecord } from '../base/values';
import { isByte } from '../color/color';
import { colorFromText, isNumberList } from '../color/color-text';
import { decodeText, isBytes, LONGEST_TEXT, textIn } from '../color/json-text';

/** What commands and sensors say, squeezed. Few enough that pixels do not spell them by chance. */
const KNOWN_WORDS = new Set(
  `on off true false yes no toggle auto release stop null none online offline unavailable unknown
  home nothome away open closed occupied unoccupied vacant detected clear motion nomotion
  presence present absent active inactive`.split(/\s+/),
);
const LONGEST_WORD = 64;
const THREE_LEDS = 9;
/** Longer runs of digits are more likely a few dark grey LEDs. */
const SHORT_NUMBER = /^-?\d{1,8}(\.\d{1,8})?$/;
const JSON_OBJECT_START = /^\{\s*"\w+"\s*:/;

/**
 * Undoes the ways in which a value travels: JSON text becomes its value, other text is trimmed, and
 * a bare Buffer that spells JSON, a colour, numbers or a known word counts as that text. Any other
 * Buffer, and every one that comes with `info` (msg.frame), holds pixels and is returned as it is.
 * `isWord` names further words that the caller knows.
 */
export function decodePayload(
  payload: unknown,
  info?: unknown,
  isWord?: (text: string) => boolean,
): unknown {
  if (typeof payload === 'string') return reviveBuffer(decodeText(payload));
  const value = reviveBuffer(payload);
  if (!isBytes(value) || (info !== undefined && info !== null)) return value;
  const text = mayBeText(value) ? textIn(value)?.trim() : undefined;
  if (!text || isDarkBackground(value, text)) return value;
  if (/^[{["]/.test(text)) return jsonIn(text) ?? value;
  return spellsSomething(text) || (text.length <= LONGEST_WORD && isWord?.(text)) ? text : value;
}

/**
 * The payload of a message. Alexa's amazon-echo node puts only "on" or "off" there and the light's
 * state on the message itself, so for its messages this is that state.
 */
export function payloadOf(msg: Readonly<Record<string, unknown>>): unknown {
  const { payload } = msg;
  if ((payload !== 'on' && payload !== 'off') || !Array.isArray(msg.rgb)) return payload;
  const { rgb, bri, ct, colormode } = msg;
  return { state: payload, rgb, bri, ct, colormode };
}

/** Spares most frames the cost of being read as text: long text is JSON or a list of numbers. */
function mayBeText(bytes: Uint8Array): boolean {
  if (bytes.length <= LONGEST_WORD) return !isPlainlyPixels(bytes);
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  return /^\s*([{[]|\d+[ ,]|$)/.test(start) && !isPlainlyPixels(bytes);
}

/** All of one colour, or all grey. 49,48,44 would otherwise spell the numbers "10,10,10,". */
function isPlainlyPixels(bytes: Uint8Array): boolean {
  if (bytes.length < THREE_LEDS || bytes.length % 3 !== 0) return false;
  return (
    bytes.every((byte, at) => byte === bytes[at % 3]) ||
    bytes.every((byte, at) => byte === bytes[at - (at % 3)])
  );
}

/** Dark LEDs spell spaces and line ends, but nobody pads a word with so many. */
function isDarkBackground(bytes: Uint8Array, text: string): boolean {
  const padding = bytes.length - Buffer.byteLength(text);
  return bytes.length % 3 === 0 && padding >= THREE_LEDS && !JSON_OBJECT_START.test(text);
}

function jsonIn(text: string): unknown {
  try {
    return reviveBuffer(decodeText(text));
  } catch (error) {
    // Broken JSON must not be shown as pixels, but a grey of 123 is `{{{` and must be.
    if (JSON_OBJECT_START.test(text)) throw error;
    return undefined;
  }
}

function spellsSomething(text: string): boolean {
  if (/^\d+$/.test(text) || SHORT_NUMBER.test(text)) return SHORT_NUMBER.test(text);
  if (isNumberList(text)) return /^\d{1,5}(?:(?: *, *| )\d{1,5}){2}/.test(text);
  if (text.length > LONGEST_WORD) return false;
  try {
    return KNOWN_WORDS.has(normalizeName(text)) || colorFromText(text) !== undefined;
  } catch (error) {
    // A colour with a part out of range is still text, and its reader will say what is wrong.
    return error instanceof InputError;
  }
}

/** A Buffer that went through JSON is `{type: "Buffer", data: [...]}`. */
function reviveBuffer(value: unknown): unknown {
  if (!isRecord(value) || value.type !== 'Buffer' || !Array.isArray(value.data)) return value;
  const data = value.data as unknown[];
  const fits = data.length <= LONGEST_TEXT && data.findIndex((item) => !isByte(item)) < 0;
  return fits ? Buffer.from(data as number[]) : value;
}
