import { InputError, messageOf } from '../base/errors';
import { describe } from '../base/values';

/** Room for the longest frame as a list of `{"r":255,"g":255,"b":255}`. */
export const LONGEST_TEXT = 2 * 1024 * 1024;
const DEEPEST_JSON = 64;

/** What text stands for: the value of a JSON object, list or string, else the text, trimmed. */
export function decodeText(original: string): unknown {
  if (original.length > LONGEST_TEXT) {
    throw new InputError(
      `The text has ${original.length} characters, but at most ${LONGEST_TEXT} are accepted.`,
    );
  }
  const text = original.trim();
  if (!/^[{["]/.test(text)) return text;
  if (isTooDeep(text)) {
    throw new InputError(`${describe(text)} is nested more than ${DEEPEST_JSON} deep.`);
  }
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'string' ? value.trim() : value;
  } catch (error) {
    throw new InputError(`${describe(text)} is not valid JSON: ${messageOf(error)}`);
  }
}

/** Parsing a megabyte of `[[[[` would hold Node-RED up for half a second. */
function isTooDeep(json: string): boolean {
  let depth = 0;
  let isQuoted = false;
  for (let at = 0; at < json.length && depth <= DEEPEST_JSON; at++) {
    const mark = json[at];
    if (mark === '\\') at++;
    else if (mark === '"') isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (mark === '[' || mark === '{') depth++;
    else if (mark === ']' || mark === '}') depth--;
  }
  return depth > DEEPEST_JSON;
}

/** A Buffer or Uint8Array, also one made in a function node, where `instanceof` fails. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';
}

/** The text in some bytes, or undefined if they are too many or hold control characters. */
export function textIn(bytes: Uint8Array): string | undefined {
  if (bytes.length > LONGEST_TEXT) return undefined;
  for (const byte of bytes) {
    if (byte < 0x20 && byte !== 0x09 && byte !== 0x0a && byte !== 0x0d) return undefined;
  }
  return new TextDecoder().decode(bytes);
}

/** For where pixels are not expected: text and bytes that hold text are decoded, the rest is kept. */
export function decodeIfText(value: unknown): unknown {
  const text = isBytes(value) ? textIn(value) : value;
  return typeof text === 'string' ? decodeText(text) : value;
}
