import { InputError } from '../base/errors';
import { Fields, numberIn, type NumberRange } from '../base/fields';
import { describe, isRecord } from '../base/values';
import type { Color } from '../color/color';
import { decodeIfText, isBytes, textIn } from '../color/json-text';
import { colorShownBy, parseLightCommand } from '../color/light-command';
import { imagePreset } from './image-effect';
import {
  ACCEPTED_PLAYLISTS,
  readCount,
  readEntries,
  TURN,
  type PlaylistSettings,
} from './playlist-entries';
import type { Reading } from './reading';
import type { Preset, RawArgs } from './running-effect';
import { TRANSITION } from './fields';
import { readArgs } from './settings';

const DURATION: NumberRange = { min: 0, max: 366 * 86_400 };
const ANY_NUMBER: NumberRange = { min: -Number.MAX_VALUE, max: Number.MAX_VALUE };

const KEYS = [
  'effect',
  'args',
  'duration',
  'count',
  'transition',
  'brightness',
  'brightness_pct',
  'state',
  'playlist',
  'shuffle',
];
/** Whatever comes under such a topic is text to show. */
const TEXT_TOPIC = /(^|\/)text$/;
const WORDS = ['start', 'stop', 'pause', 'resume', 'next', 'previous'] as const;
const SYNONYMS = new Map([
  ['on', 'start'],
  ['true', 'start'],
  ['off', 'stop'],
  ['false', 'stop'],
]);

/** What any command may come with. Times are in seconds, and brightness is from 0 to 1. */
export interface Modifiers {
  readonly args?: RawArgs;
  readonly duration?: number;
  readonly count?: number;
  readonly transition?: number;
  readonly brightness?: number;
}

export type Command = Modifiers &
  (
    | { readonly kind: 'play'; readonly name: string }
    | { readonly kind: 'color'; readonly color: Color }
    | { readonly kind: 'image'; readonly image: Preset }
    | { readonly kind: 'playlist'; readonly playlist: PlaylistSettings }
    | ({ readonly kind: 'feed' } & Reading)
    /** A plain text: the name of an effect or a colour, or something to show. */
    | { readonly kind: 'word'; readonly text: string }
    /** "on" starts only what is not playing, since Home Assistant adds it to every change. */
    | { readonly kind: (typeof WORDS)[number] | 'adjust' | 'dim' | 'on' }
  );

export function parseCommand(payload: unknown, topic?: unknown): Command {
  const written = isBytes(payload) ? textIn(payload) : payload;
  const isForText = typeof topic === 'string' && TEXT_TOPIC.test(topic);
  if (isForText && ['string', 'number', 'boolean'].includes(typeof written))
    return { kind: 'feed', text: String(written) };

  // "[Alarm] Door open" begins like a list, but is none.
  const isLabelled =
    typeof written === 'string' && /^\s*(\[[^"{[\]]*\]|"[^"\\]*")\s*\S/.test(written.slice(0, 200));
  const value = isLabelled ? written : decodeIfText(payload);
  const number = numberIn(value, ANY_NUMBER);
  if (number !== undefined) return { kind: 'feed', text: String(value), number };
  if (typeof value === 'boolean') return { kind: value ? 'start' : 'stop' };
  if (typeof value === 'string') {
    const command = named(value);
    return command.kind === 'play' ? { kind: 'word', text: value } : command;
  }
  const command = isRecord(value) ? fromObject(value) : fromLight(value);
  if (command) return command;
  throw notACommand(value);
}

export function notACommand(value: unknown): InputError {
  return new InputError(
    `${describe(value)} is not a command. Send an effect's name, a colour, "${WORDS.join('", "')}", ` +
      '{effect, args, brightness, duration, count, transition}, {playlist}, an image as {width, height, data}, or a number to show.',
  );
}

function named(name: string): Command {
  const word = SYNONYMS.get(name.toLowerCase()) ?? name.toLowerCase();
  const kind = WORDS.find((known) => known === word);
  return kind ? { kind } : { kind: 'play', name };
}

function fromObject(object: Record<string, unknown>): Command | undefined {
  const fields = new Fields(object);
  const seconds = fields.number('duration', DURATION);
  const duration = seconds === 0 ? undefined : seconds;
  const timing = { duration, transition: fields.number('transition', TRANSITION) };
  if ('data' in object || 'width' in object) {
    return { kind: 'image', image: imagePreset(fields), ...timing };
  }

  const count = readCount(fields, duration);
  const entries = fields.read('playlist', ACCEPTED_PLAYLISTS, readEntries);
  const name = fields.text('effect')?.trim();
  const args = readArgs(fields);
  if (name === undefined && args === undefined && !entries) {
    const light = fromLight(object);
    if (light || (seconds ?? count) === undefined) return light && { ...light, ...timing, count };
  }
  const stranger = Object.keys(object).find((key) => !KEYS.includes(key));
  if (stranger !== undefined) {
    throw new InputError(
      `A command has no ${describe(stranger)}, only ${KEYS.join(', ')}. An effect's own settings go in args.`,
    );
  }
  const { on, brightness } = parseLightCommand({ ...object, effect: undefined }) ?? {};
  if (entries && on !== false) {
    if ((name ?? args ?? count) !== undefined)
      throw new InputError('With a playlist, "effect", "args" and "count" go into its entries.');
    const each = { duration: fields.number('duration', TURN), transition: timing.transition };
    const playlist = { entries, shuffle: fields.boolean('shuffle'), ...each };
    return { kind: 'playlist', playlist, brightness };
  }
  const command = name === undefined ? ({ kind: args ? 'adjust' : 'start' } as const) : named(name);
  return { ...(on === false ? { kind: 'stop' } : command), args, brightness, count, ...timing };
}

/** A colour, a brightness, or on and off, as any light takes them. */
function fromLight(value: unknown): Command | undefined {
  const { on, brightness, ...tint } = parseLightCommand(value) ?? {};
  if (on === false) return { kind: 'stop' };
  const color = colorShownBy(tint);
  if (color) return { kind: 'color', color, brightness };
  if (on) return { kind: 'on', brightness };
  return brightness === undefined ? undefined : { kind: 'dim', brightness };
}
