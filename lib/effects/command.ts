import { InputError } from '../base/errors';
import { Fields, numberIn, type NumberRange } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { decodeIfText } from '../color/json-text';
import { imageEffect } from './image-effect';
import type { Playable, RawArgs } from './running-effect';
import { readArgs, TRANSITION } from './settings';

const DURATION: NumberRange = { min: 0, max: 366 * 86_400 };
const ANY_NUMBER: NumberRange = { min: -Number.MAX_VALUE, max: Number.MAX_VALUE };

const KEYS = ['effect', 'args', 'duration', 'transition'];
const WORDS = new Map<string, 'start' | 'stop' | 'pause' | 'resume'>([
  ['start', 'start'],
  ['on', 'start'],
  ['true', 'start'],
  ['stop', 'stop'],
  ['off', 'stop'],
  ['false', 'stop'],
  ['pause', 'pause'],
  ['resume', 'resume'],
]);

/** In seconds. */
export interface Timing {
  readonly duration?: number;
  readonly transition?: number;
}

export type Command = Timing &
  (
    | { readonly kind: 'play'; readonly name: string; readonly args?: RawArgs }
    | { readonly kind: 'start'; readonly args?: RawArgs }
    | { readonly kind: 'adjust'; readonly args: RawArgs }
    | { readonly kind: 'image'; readonly image: Playable }
    | { readonly kind: 'feed'; readonly value: number }
    | { readonly kind: 'stop' | 'pause' | 'resume' }
  );

export function parseCommand(payload: unknown): Command {
  const value = decodeIfText(payload);
  const number = numberIn(value, ANY_NUMBER);
  if (number !== undefined) return { kind: 'feed', value: number };
  if (typeof value === 'boolean') return { kind: value ? 'start' : 'stop' };
  if (typeof value === 'string' && value !== '') return named(value, undefined);
  const command = isRecord(value) ? fromObject(value) : undefined;
  if (command) return command;
  throw new InputError(
    `${describe(value)} is not a command. Send an effect's name, "start", "stop", "pause", "resume", ` +
      '{effect, args, duration, transition}, an image as {width, height, data}, or a number for the level bar.',
  );
}

function named(name: string, args: RawArgs | undefined): Command {
  const word = WORDS.get(name.toLowerCase());
  return word ? { kind: word, args } : { kind: 'play', name, args };
}

function fromObject(object: Record<string, unknown>): Command | undefined {
  const fields = new Fields(object);
  const duration = fields.number('duration', DURATION);
  const timing = {
    duration: duration === 0 ? undefined : duration,
    transition: fields.number('transition', TRANSITION),
  };
  if ('data' in object || 'width' in object) {
    return { kind: 'image', image: imageEffect(fields), ...timing };
  }

  const name = fields.text('effect')?.trim();
  const args = readArgs(fields);
  if (name === undefined && args === undefined && duration === undefined) return undefined;
  const stranger = Object.keys(object).find((key) => !KEYS.includes(key));
  if (stranger !== undefined) {
    throw new InputError(
      `A command has no ${describe(stranger)}, only ${KEYS.join(', ')}. An effect's own settings go in args.`,
    );
  }
  if (name !== undefined) return { ...named(name, args), ...timing };
  return args ? { kind: 'adjust', args, ...timing } : { kind: 'start', ...timing };
}
