import { InputError } from '../base/errors';
import { Fields } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { decodePayload } from '../frame/payload';
import { levelOf } from './plan';

/** A change of WLED's own state, in the words of its JSON API. */
export interface StateCommand {
  readonly on?: boolean | 't';
  readonly bri?: number;
  readonly ps?: number;
}

/** The power and brightness that a command leaves. */
export interface Levels {
  readonly on: boolean;
  readonly bri?: number;
}

const KEYS = ['on', 'brightness', 'bri', 'preset', 'ps'];
const PERCENT = { min: 0, max: 100 };
const LEVEL = { min: 0, max: 255, whole: true };
const PRESET = { min: 1, max: 250, whole: true };
const POWER = new Map<unknown, boolean | 't'>([
  [true, true],
  ['true', true],
  ['on', true],
  [false, false],
  ['false', false],
  ['off', false],
  ['toggle', 't'],
  ['t', 't'],
]);

/** Undefined for a payload that is no command: one with other keys may well be a colour. */
export function commandIn(payload: unknown, info?: unknown): StateCommand | undefined {
  const value = decodePayload(payload, info);
  if (!isRecord(value)) return undefined;
  const keys = Object.keys(value);
  if (keys.length === 0 || !keys.every((key) => KEYS.includes(key))) return undefined;

  const fields = new Fields(value);
  const percent = fields.number('brightness', PERCENT);
  const command = {
    on: fields.read('on', 'true, false or "toggle"', powerOf),
    bri: percent === undefined ? fields.number('bri', LEVEL) : levelOf(percent),
    ps: fields.number('preset', PRESET) ?? fields.number('ps', PRESET),
  };
  if (Object.values(command).some((part) => part !== undefined)) return command;
  throw new InputError(
    `The command ${describe(value)} needs a value for on, brightness or preset.`,
  );
}

/** Undefined if the command sets neither, or toggles. A brightness switches on, or off if it is 0. */
export function levelsIn({ on, bri }: StateCommand): Levels | undefined {
  if (on === 't') return undefined;
  if (bri === undefined) return on === undefined ? undefined : { on };
  return { on: on ?? bri > 0, bri };
}

function powerOf(value: unknown): boolean | 't' | undefined {
  return POWER.get(typeof value === 'string' ? value.trim().toLowerCase() : value);
}
