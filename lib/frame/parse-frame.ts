import { isAnyArrayBuffer, isTypedArray, isUint16Array, isUint32Array } from 'node:util/types';
import { InputError } from '../base/errors';
import { describe, isRecord } from '../base/values';
import { type Color, isByte, unpackColor } from '../color/color';
import { isNumberList, splitParts } from '../color/color-text';
import { textIn } from '../color/json-text';
import { colorShownBy, parseLightCommand } from '../color/light-command';
import { COLOR_EXAMPLES, isChannelValue, parseColor, recogniseColor } from '../color/parse-color';
import { type Frame, MAX_LEDS } from './frame';
import { decodePayload } from './payload';
import {
  fillFrame,
  frameFromBytes,
  frameFromColors,
  frameFromNumbers,
  parseFrameInfo,
} from './pixels';

export { fillFrame };

/**
 * Any way to write a picture: pixels in a Buffer or typed array, a list of colours or of channel
 * values, or one colour for the whole strip. `info` is msg.frame.
 */
export function parseFrame(payload: unknown, info?: unknown): Frame {
  return frameFromDecoded(decodePayload(payload, info), info);
}

/** The same for what `decodePayload` returned. */
export function frameFromDecoded(value: unknown, info: unknown): Frame {
  if (Buffer.isBuffer(value)) return fromBuffer(value, info);
  if (isTypedArray(value)) return fromTypedArray(value, info);
  if (isAnyArrayBuffer(value)) return fromTypedArray(new Uint8Array(value), info);
  if (Array.isArray(value)) return fromList(value, info);
  if (typeof value === 'string' && isNumberList(value)) {
    const parts = splitParts(value);
    if (parts.length > 4) return frameFromNumbers(parts, parseFrameInfo(info));
  }
  return fillFrame(colorToShow(value));
}

function fromBuffer(data: Buffer, info: unknown): Frame {
  const mayBeTypo = info === undefined && data.length % 3 !== 0;
  const text = mayBeTypo ? textIn(data) : undefined;
  if (text === undefined) return frameFromBytes(data, parseFrameInfo(info));
  throw new InputError(
    `${describe(text)} is not a colour or a frame: its ${data.length} bytes spell no colour, ` +
      'and as pixels their length must be a multiple of 3.',
  );
}

/** Typed arrays are copied, since programs draw the next frame into the same one. */
function fromTypedArray(array: NodeJS.TypedArray, info: unknown): Frame {
  if (isUint32Array(array)) return frameFromColors(array, unpackColor);
  const depth = isUint16Array(array) ? 16 : 8;
  const shape = parseFrameInfo(info, { channels: 3, depth, fill: false });
  if (array.BYTES_PER_ELEMENT > 1 || shape.depth === 8) return frameFromNumbers(array, shape);
  const frame = frameFromBytes(Buffer.from(array.buffer, array.byteOffset, array.length), shape);
  return { ...frame, data: Buffer.from(frame.data) };
}

function fromList(list: unknown[], info: unknown): Frame {
  const isNumbers = isChannelValue(list[0]) && (list.length === 1 || isChannelValue(list[1]));
  if (!isNumbers || holdsPackedColors(list)) return frameFromColors(list, colorOfLed);
  const shape = parseFrameInfo(info);
  if (list.length !== 3 && list.length !== 4) return frameFromNumbers(list, shape);
  if (shape.depth === 8) return fillFrame(parseColor(list));
  return frameFromNumbers(list, { channels: list.length, depth: 16, fill: true });
}

/** A number too large even for a 16-bit channel is no slip, but 0xRRGGBB. */
function holdsPackedColors(list: unknown[]): boolean {
  const isPacked = (item: unknown): boolean => Number.isInteger(item) && Number(item) > 0xffff;
  return list.length <= MAX_LEDS && list.some(isPacked);
}

function colorOfLed(item: unknown): Color {
  return plainColor(item) ?? recogniseColor(item) ?? parseColor(item);
}

/** A short cut for `[r, g, b]` and `{r, g, b}`, of which function nodes send thousands a second. */
function plainColor(item: unknown): Color | undefined {
  const isObject = isRecord(item) && Object.keys(item).length === 3;
  const parts: unknown = isObject ? [item.r, item.g, item.b] : item;
  if (!Array.isArray(parts) || parts.length !== 3) return undefined;
  const [r, g, b] = parts as unknown[];
  return isByte(r) && isByte(g) && isByte(b) ? { r, g, b } : undefined;
}

function colorToShow(value: unknown): Color {
  const color = isRecord(value) ? undefined : recogniseColor(value);
  if (color) return color;
  const command = parseLightCommand(value);
  const shown = command && colorShownBy(command);
  if (shown) return shown;
  throw new InputError(
    command
      ? `${describe(value)} has no whole colour to show. Add one, or send it through an ` +
          'idle-color node, which remembers the rest.'
      : `${describe(value)} is not a colour or a frame. Send a colour like ${COLOR_EXAMPLES}, ` +
          'a list of colours, or a Buffer of R,G,B bytes.',
  );
}
