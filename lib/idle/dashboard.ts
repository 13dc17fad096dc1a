// Dashboard controls send one bare value each, which only the topic gives a meaning.
import { InputError } from '../base/errors';
import { isBlank, numberIn } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { parseColor } from '../color/parse-color';
import { effectPattern, readCommand } from './command';
import type { Command } from './lamp';

const PERCENT = { min: 0, max: 100 };

interface Control {
  readonly accepted: string;
  readonly read: (value: unknown) => Command | undefined;
}

const CONTROLS = new Map<string, Control>([
  ['power', { accepted: 'true, false, "on", "off", "toggle" or "auto"', read: readPower }],
  ['brightness', { accepted: 'a number from 0 to 100', read: readBrightness }],
  ['color', { accepted: 'a colour', read: readColor }],
  ['effect', { accepted: 'the name of an effect, or "none"', read: readEffect }],
]);

/** An object says for itself what it is, whatever its topic. */
export function isControl(topic: string, value: unknown): boolean {
  return CONTROLS.has(topic) && !isRecord(value) && !isBlank(value);
}

/** Throws if the value does not fit the topic. */
export function readControl(topic: string, value: unknown): Command {
  const control = CONTROLS.get(topic);
  const command = control?.read(value);
  if (command) return command;
  throw new InputError(
    `${describe(value)} came with the topic "${topic}", which takes ${control?.accepted}.`,
  );
}

/** For a number that was read as a packed colour, but looks like a slider's. */
export function sliderWarning(value: unknown, { color }: Command): string | undefined {
  if (!color || numberIn(value, PERCENT) !== color.b || color.r + color.g > 0) return undefined;
  return (
    `${describe(value)} on a "set" topic is a packed colour, a dark blue. For a slider from 0 to ` +
    '100, use the topic "brightness".'
  );
}

function readPower(value: unknown): Command | undefined {
  const { power } = readCommand({ state: value }) ?? {};
  return power && { power };
}

function readBrightness(value: unknown): Command | undefined {
  const percent = numberIn(typeof value === 'string' ? value.replace(/%$/, '') : value, PERCENT);
  return percent === undefined ? undefined : { brightness: percent / 100 };
}

function readColor(value: unknown): Command {
  return { color: parseColor(value) };
}

function readEffect(value: unknown): Command | undefined {
  return typeof value === 'string' ? { pattern: effectPattern(value.trim(), {}) } : undefined;
}
