import { InputError } from '../base/errors';
import { numberIn } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { isNumberList, LONGEST_COLOR_TEXT, splitParts } from '../color/color-text';
import { colorInModel } from '../color/models';
import { Properties } from '../color/properties';
import { type Frame, type FrameInfo, ledCountOf, MAX_LEDS, messageParts } from './frame';
import { fillFrame, frameFromDecoded, parseFrame } from './parse-frame';
import { decodePayload, payloadOf } from './payload';
import type { Edit, Update } from './update';

/** A frame in any form that `parseFrame` takes, an edit, or "release". `info` is msg.frame. */
export function parseUpdate(payload: unknown, info?: unknown): Update {
  return updateFromDecoded(decodePayload(payload, info), info);
}

/** The same for what `decodePayload` returned. */
export function updateFromDecoded(value: unknown, info: unknown): Update {
  if (typeof value === 'string' && /^release$/i.test(value)) return { kind: 'release' };
  const edit = typeof value === 'string' ? editInText(value) : editInObject(value, info);
  return edit ? { kind: 'edit', edit } : { kind: 'frame', frame: frameFromDecoded(value, info) };
}

/** What a whole message asks of a strip. */
export function updateIn(msg: Readonly<Record<string, unknown>>): Update {
  return parseUpdate(payloadOf(msg), msg.frame);
}

/** The inverse of `parseUpdate`: the two properties of a message that carry an update. */
export function updateParts(update: Update): { payload: unknown; frame: FrameInfo | undefined } {
  if (update.kind === 'release') return { payload: 'release', frame: undefined };
  if (update.kind === 'frame') return messageParts(update.frame);
  const { start, count, color } = update.edit;
  const { payload, frame } = messageParts(color);
  return { payload: { start, count, color: payload }, frame };
}

/** `n,r,g,b` or `first,last,r,g,b`. */
function editInText(text: string): Edit | undefined {
  if (text.length > LONGEST_COLOR_TEXT || !isNumberList(text)) return undefined;
  const parts = splitParts(text);
  if (parts.length !== 4 && parts.length !== 5) return undefined;
  const start = readWhole('The first LED', parts[0], 0, MAX_LEDS - 1);
  const last = readWhole('The last LED', parts.at(-4), start, MAX_LEDS - 1);
  return { start, count: last - start + 1, color: fillFrame(colorInModel('rgb', parts.slice(-3))) };
}

/** `{start, count, color}`, where one of the first two may be left out. */
function editInObject(value: unknown, info: unknown): Edit | undefined {
  if (!isRecord(value)) return undefined;
  const object = new Properties(value);
  if (!object.has('start', 'count')) return undefined;
  const start = readWhole('The start', object.get('start') ?? 0, 0, MAX_LEDS - 1);
  const count = readWhole('The count', object.get('count') ?? 1, 1, MAX_LEDS - start);
  return { start, count, color: editColor(object.get('color'), info) };
}

function editColor(value: unknown, info: unknown): Frame {
  const frame = value === undefined ? undefined : parseFrame(value, info);
  if (frame && ledCountOf(frame) === 1) return { ...frame, fill: true };
  throw new InputError(`The color of an edit is ${describe(value)}, but must be one colour.`);
}

function readWhole(name: string, value: unknown, min: number, max: number): number {
  const number = numberIn(value, { min, max, whole: true });
  if (number !== undefined) return number;
  throw new InputError(
    `${name} of an edit is ${describe(value)}, but must be a whole number from ${min} to ${max}.`,
  );
}
