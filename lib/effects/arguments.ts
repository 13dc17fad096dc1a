import { InputError, messageOf } from '../base/errors';
import { Fields, isBlank, type NumberRange } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { isBytes, textIn } from '../color/json-text';
import { parseColor } from '../color/parse-color';
import { namedPalette, type Palette, type PaletteName } from './drawing/palette';
import type { Packed } from './drawing/pixels';
import { ACCEPTED_PALETTES, readPalette } from './read-palette';
import type { RawArgs } from './running-effect';
import { LONGEST_LINE } from './text/font';

const LONGEST_JSON = 1_000_000;

interface Scale extends NumberRange {
  readonly unit?: string;
  /** Where the dialog's slider ends, if that is short of `max`. 0 for no slider. */
  readonly usual?: number;
}

interface Typed<Type extends string, Default> {
  readonly type: Type;
  readonly default: Default;
  readonly help: string;
}

export type NumberArgument = Typed<'number', number> & Scale;
export type ColorArgument = Typed<'color', Packed>;
export type PaletteArgument = Typed<'palette', PaletteName>;
export type FlagArgument = Typed<'flag', boolean>;
export type TextArgument = Typed<'text', string>;
export type ChoiceArgument<Choice = string> = Typed<'choice', Choice> & {
  readonly choices: readonly Choice[];
};
export type Argument =
  NumberArgument | ColorArgument | PaletteArgument | FlagArgument | TextArgument | ChoiceArgument;
export type Arguments = Readonly<Record<string, Argument>>;

type ValueOf<One extends Argument> = One extends PaletteArgument ? Palette : One['default'];
export type ValuesOf<Args extends Arguments> = {
  readonly [Name in keyof Args]: ValueOf<Args[Name]>;
};

export function number(initial: number, scale: Scale, help: string): NumberArgument {
  return { type: 'number', default: initial, help, ...scale };
}

export function percent(initial: number, help: string, min = 0): NumberArgument {
  return number(initial, { min, max: 100, unit: '%' }, help);
}

export function color(initial: Packed, help: string): ColorArgument {
  return { type: 'color', default: initial, help };
}

export function palette(initial: PaletteName, help = 'The colours that it uses'): PaletteArgument {
  return { type: 'palette', default: initial, help };
}

export function flag(initial: boolean, help: string): FlagArgument {
  return { type: 'flag', default: initial, help };
}

export function words(initial: string, help: string): TextArgument {
  return { type: 'text', default: initial, help };
}

/** The first choice is the default. */
export function choice<const Choice extends string>(
  choices: readonly Choice[],
  help: string,
): ChoiceArgument<Choice> {
  return { type: 'choice', default: choices[0], choices, help };
}

/** Takes arguments as an object or as JSON text. */
export function rawArgsOf(value: unknown): RawArgs | undefined {
  if (typeof value !== 'string') return isRecord(value) ? value : undefined;
  try {
    const parsed: unknown = value.length <= LONGEST_JSON && JSON.parse(value);
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

/** Checks what was given, and fills in the defaults. */
export function readArguments(
  effect: string,
  args: Arguments,
  given: RawArgs,
): ValuesOf<Arguments> {
  const stranger = Object.keys(given).find((name) => !Object.hasOwn(args, name));
  if (stranger !== undefined) {
    const accepted = Object.keys(args).join(', ');
    throw new InputError(`${effect} has no argument ${describe(stranger)}. It takes: ${accepted}.`);
  }
  return Object.fromEntries(
    Object.entries(args).map(([name, argument]) => [
      name,
      readArgument(name, argument, given[name]),
    ]),
  );
}

export function readArgument(name: string, argument: Argument, value: unknown): ValueOf<Argument> {
  const fields = new Fields({ [name]: value });
  switch (argument.type) {
    case 'number':
      return fields.number(name, argument) ?? argument.default;
    case 'flag':
      return fields.boolean(name) ?? argument.default;
    case 'choice':
      return fields.choice(name, argument.choices) ?? argument.default;
    case 'text':
      return readText(name, value ?? argument.default);
    case 'color':
      return isBlank(value) ? argument.default : readColor(name, value);
    case 'palette': {
      const read = fields.read(name, ACCEPTED_PALETTES, (given) =>
        readPalette(given, (item) => readColor(name, item)),
      );
      return read ?? namedPalette(argument.default);
    }
  }
}

/** Unlike other arguments, an empty one does not stand for the default. */
function readText(name: string, value: unknown): string {
  const isWritable = typeof value === 'boolean' || Number.isFinite(value);
  const text = isBytes(value) ? textIn(value) : isWritable ? String(value) : value;
  if (typeof text === 'string' && text.length <= LONGEST_LINE) return text.trim();
  throw new InputError(
    `"${name}" is ${describe(value)}, but must be a number or a text of up to ${LONGEST_LINE} characters.`,
  );
}

/** Effects draw in RGB, so a white channel is added to the other three. */
function readColor(name: string, value: unknown): Packed {
  try {
    const { r, g, b, w = 0 } = parseColor(value);
    return [r, g, b].reduce(
      (packed, part) => (packed << 8) | Math.min(Math.round(part + w), 255),
      0,
    );
  } catch (error) {
    throw new InputError(`"${name}": ${messageOf(error)}`);
  }
}
