import { InputError } from '../base/errors';
import { Fields } from '../base/fields';
import { normalizeName } from '../base/names';
import { describe, isRecord } from '../base/values';
import { parseLightCommand } from '../color/light-command';
import { rawArgsOf } from '../effects/arguments';
import { BUILT_IN } from '../effects/catalog';
import { readCount } from '../effects/playlist-entries';
import { parseColorList } from './fields';
import { type Command, type Pattern, PLAIN, type Power } from './lamp';
import { recordOf } from './unchecked';

const NO_EFFECT = ['', 'none', 'off', 'stop', 'solid'];

export function isEffectName(value: unknown): boolean {
  const word = normalizeName(value);
  return BUILT_IN.some(({ name }) => normalizeName(name) === word);
}

/** The light checks the name and the arguments, since only it knows the effects folder. */
export function effectPattern(name: string, rawArgs: unknown): Pattern {
  const args = rawArgsOf(rawArgs ?? {});
  if (!args) {
    throw new InputError(
      `"args" is ${describe(rawArgs)}, but must be an object like {"speed": 2}.`,
    );
  }
  if (NO_EFFECT.includes(normalizeName(name)) && Object.keys(args).length === 0) return PLAIN;
  return { kind: 'effect', name, args };
}

/** Undefined if the decoded payload is no command; throws if it is one with a bad part. */
export function readCommand(value: unknown): Command | undefined {
  const { state, mode, args, gradient, start, count } = recordOf(value);
  const { color, ...colorless } = recordOf(value);
  if (color !== undefined && start !== undefined) {
    throw new InputError(`${describe(value)} is an edit of some LEDs: send it to an output node.`);
  }
  // As on the effect node, a counted colour blinks.
  if (color !== undefined && count !== undefined)
    return readCommand({ effect: 'flash', ...colorless, args: { color, ...rawArgsOf(args) } });
  const special = [value, state, mode].map(normalizeName).find(isSpecialPower);
  const light = isEffectName(value) ? { effect: String(value) } : parseLightCommand(value);
  if (!light && !special && gradient === undefined) return undefined;

  const { on, effect, ...rest } = light ?? {};
  const power = special ?? (on === undefined ? undefined : on ? 'on' : 'off');
  const pattern = effect === undefined ? gradientIn(gradient) : effectPattern(effect, args);
  const cycles = pattern?.kind === 'effect' ? readCount(new Fields({ count })) : undefined;
  return {
    ...rest,
    ...(power && { power }),
    ...(pattern && { pattern }),
    ...(cycles && { count: cycles }),
  };
}

function isSpecialPower(word: string): word is Power {
  return word === 'auto' || word === 'toggle';
}

/** A list as Zigbee2MQTT has it. Other senders' gradients are objects, beside a colour that will do. */
function gradientIn(colors: unknown): Pattern | undefined {
  if (colors === undefined || isRecord(colors)) return undefined;
  return { kind: 'gradient', colors: parseColorList(colors) };
}
