import { InputError } from './errors';
import { describe } from './values';

export interface NumberRange {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 40;
const ENV_REFERENCE = /^\$\{[^}]+\}$/;

/** A number, or text that spells one, if it lies in the range. */
export function numberIn(value: unknown, range: NumberRange): number | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  const number = text.length <= LONGEST_NUMBER && DECIMAL.test(text) ? Number(text) : value;
  if (typeof number !== 'number' || (range.whole && !Number.isInteger(number))) return undefined;
  return number >= range.min && number <= range.max ? number : undefined;
}

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && !value.trim());
}

export function isEnvReference(value: unknown): boolean {
  return typeof value === 'string' && ENV_REFERENCE.test(value);
}

/**
 * Reads a node's saved fields, or settings in a message. A missing or empty field gives undefined,
 * so that callers write `fields.number('fps', FPS) ?? 30`. A wrong one throws an error naming it.
 */
export class Fields {
  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  /** The value as it was saved, for fields with a parser of their own. */
  raw(name: string): unknown {
    const value = Object.hasOwn(this.values, name) ? this.values[name] : undefined;
    return isBlank(value) ? undefined : value;
  }

  number(name: string, range: NumberRange): number | undefined {
    const accepted = `a ${range.whole ? 'whole ' : ''}number from ${range.min} to ${range.max}`;
    return this.read(name, accepted, (value) => numberIn(value, range));
  }

  boolean(name: string): boolean | undefined {
    return this.read(name, 'true or false', (value) => {
      const word = typeof value === 'string' ? value.trim().toLowerCase() : value;
      if (word === true || word === 'true') return true;
      return word === false || word === 'false' ? false : undefined;
    });
  }

  text(name: string): string | undefined {
    return this.read(name, 'text', (value) => (typeof value === 'string' ? value : undefined));
  }

  /** One of the choices, in any letter case. */
  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    return this.read(name, `one of ${choices.join(', ')}`, (value) => {
      const word = typeof value === 'string' ? value.trim().toLowerCase() : undefined;
      return choices.find((choice) => choice.toLowerCase() === word);
    });
  }

  /** For other kinds of field: `convert` answers undefined to what it does not accept. */
  read<T>(
    name: string,
    accepted: string,
    convert: (value: unknown) => T | undefined,
  ): T | undefined {
    const value = this.raw(name);
    if (value === undefined) return undefined;
    const converted = convert(value);
    if (converted !== undefined) return converted;
    const hint = isEnvReference(value) ? ' That environment variable is not set.' : '';
    throw new InputError(`"${name}" is ${describe(value)}, but must be ${accepted}.${hint}`);
  }
}
