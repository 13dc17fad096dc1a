import { InputError, messageOf } from '../base/errors';
import { Fields, type NumberRange } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { decodeIfText } from '../color/json-text';
import { rawArgsOf } from './arguments';
import type { RawArgs } from './running-effect';

export const MOST_ENTRIES = 100;
export const ACCEPTED_PLAYLISTS = `a list of 1 to ${MOST_ENTRIES} effects, such as ["fire", {"effect": "rain", "duration": 60}]`;
/** The seconds for which an entry plays. */
export const TURN = { min: 0.1, max: 86_400, default: 30 };
export const TRANSITION_SECONDS: NumberRange = { min: 0, max: 86_400 };
const CYCLE_COUNT: NumberRange = { min: 1, max: 1000, whole: true };

const KEYS = ['effect', 'args', 'duration', 'count', 'transition'];

/** Times are in seconds. */
export interface PlaylistEntry {
  /** The name of an effect or a colour. */
  readonly effect: string;
  readonly args?: RawArgs;
  readonly duration?: number;
  readonly count?: number;
  readonly transition?: number;
}

export interface PlaylistSettings {
  readonly entries: readonly PlaylistEntry[];
  readonly shuffle?: boolean;
  /** For entries that give none. */
  readonly duration?: number;
  readonly transition?: number;
}

/** Takes a list or its JSON text. Undefined if it is neither; throws for a bad entry. */
export function readEntries(value: unknown): PlaylistEntry[] | undefined {
  const list = decodeIfText(value);
  if (!Array.isArray(list) || list.length === 0 || list.length > MOST_ENTRIES) return undefined;
  return mapEntries(Array.from<unknown>(list), readEntry);
}

/** An error says which entry it is about. */
export function mapEntries<From, To>(entries: readonly From[], map: (entry: From) => To): To[] {
  return entries.map((entry, index) => {
    try {
      return map(entry);
    } catch (error) {
      throw new InputError(`Entry ${index + 1} of the playlist: ${messageOf(error)}`);
    }
  });
}

function readEntry(value: unknown): PlaylistEntry {
  const entry = isRecord(value) ? value : { effect: value };
  const stranger = Object.keys(entry).find((key) => !KEYS.includes(key));
  if (stranger !== undefined)
    throw new InputError(`It has no ${describe(stranger)}, only ${KEYS.join(', ')}.`);
  const fields = new Fields(entry);
  const effect = fields.text('effect')?.trim();
  if (effect === undefined) throw new InputError('It names no effect.');
  const duration = fields.number('duration', TURN);
  return {
    effect,
    args: fields.read('args', 'an object such as {"speed": 2}', rawArgsOf),
    duration,
    count: readCount(fields, duration),
    transition: fields.number('transition', TRANSITION_SECONDS),
  };
}

export function readCount(fields: Fields, duration?: number): number | undefined {
  const count = fields.number('count', CYCLE_COUNT);
  if (count === undefined || duration === undefined) return count;
  throw new InputError('Give either a "count" or a "duration", not both.');
}
