import { InputError } from './errors';
import { describe } from './values';

export interface NumberRange {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

/** A value as a flow file holds it. */
export type Saved = string | number | boolean;

export interface Parser<Value> {
  /** Ends the sentence "… but must be". */
  readonly accepted: string;
  /** Answers undefined, or throws an error of its own, to what it does not accept. */
  readonly parse: (value: unknown) => Value | undefined;
}

export interface Row {
  readonly label: string;
  /** A name from Font Awesome 4. */
  readonly icon?: string;
  readonly unit?: string;
  readonly hint?: string;
}

/** For each of some other fields, the values that it must have, or a test of its value. */
export type Condition = Readonly<
  Record<string, readonly unknown[] | ((value: unknown, all: Fields) => boolean)>
>;

export interface FieldOptions extends Omit<Row, 'label'> {
  /** What a newly dragged node gets, if not the default. */
  readonly initial?: Saved;
  /** Shown in an empty field, if not the default. */
  readonly placeholder?: string;
  /** Otherwise the row is hidden, and a wrong value counts as none. */
  readonly when?: Condition;
  readonly control?: 'text' | 'short' | 'lines' | 'color' | 'checkbox' | 'select' | 'hidden';
}

/** All that the runtime and the dialog know of a saved field. field-kinds.ts makes these. */
export interface Field<Value = unknown> extends Row, FieldOptions, Parser<Value> {
  /** What a missing or empty field means. Saved flows rely on it, so it never changes. */
  readonly default?: Saved;
  readonly required?: true | string;
  readonly labels?: ReadonlyMap<string, string>;
  readonly configType?: string;
  readonly group?: string;
  readonly row?: Row;
}

/** By saved name, in the order of the dialog's rows. */
export type FieldSet = Readonly<Record<string, Field>>;

export type ValuesOf<Set extends FieldSet> = {
  readonly [Name in keyof Set]: Set[Name] extends Field<infer Value> ? Value : never;
};

/** A field holds `${NAME}`: an error at run time, but all that the editor ever sees of a variable. */
export class UnsetVariableError extends InputError {}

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

export function asNumber(range: NumberRange): Parser<number> {
  return {
    accepted: `a ${range.whole ? 'whole ' : ''}number from ${range.min} to ${range.max}`,
    parse: (value) => numberIn(value, range),
  };
}

export const asText: Parser<string> = {
  accepted: 'text',
  parse: (value) => (typeof value === 'string' ? value : undefined),
};

export const asBoolean: Parser<boolean> = {
  accepted: 'true or false',
  parse(value) {
    const word = wordIn(value);
    return word === 'true' || word === 'false' ? word === 'true' : undefined;
  },
};

/** One of the choices, in any letter case. */
export function asChoice<Choice extends string>(choices: readonly Choice[]): Parser<Choice> {
  return {
    accepted: `one of ${choices.join(', ')}`,
    parse: (value) => choices.find((choice) => choice.toLowerCase() === wordIn(value)),
  };
}

function wordIn(value: unknown): string | undefined {
  const isSaved = ['string', 'number', 'boolean'].includes(typeof value);
  return isSaved ? String(value).trim().toLowerCase() : undefined;
}

/**
 * Reads a node's saved fields by their declarations, or a message's or request's one by one, where
 * a missing or empty one gives undefined. A wrong one throws an error that names it.
 */
export class Fields {
  constructor(private readonly values: Readonly<Record<string, unknown>>) {}

  readAll<Set extends FieldSet>(declared: Set): ValuesOf<Set> {
    const entries = Object.keys(declared).map((name) => {
      try {
        return [name, this.readOne(declared, name)];
      } catch (error) {
        if (this.applies(declared, name)) throw error;
        return [name, defaultOf(declared[name])];
      }
    });
    return Object.fromEntries(entries) as ValuesOf<Set>;
  }

  /** Throws for a wrong value even where the field does not apply. */
  readOne<Set extends FieldSet, Name extends keyof Set & string>(
    declared: Set,
    name: Name,
  ): ValuesOf<Set>[Name] {
    const field = declared[name];
    const value = this.readWith(name, field) ?? defaultOf(field);
    if (value !== undefined || !field.required) return value as ValuesOf<Set>[Name];
    const usual = `"${name}" is empty, but must be ${field.accepted}.`;
    throw new InputError(field.required === true ? usual : field.required);
  }

  /** Whether the field's condition holds. One that rests on an unreadable field may, so it does. */
  applies(declared: FieldSet, name: string): boolean {
    return Object.entries(declared[name].when ?? {}).every(([other, wanted]) => {
      try {
        const value = this.readOne(declared, other);
        return typeof wanted === 'function' ? wanted(value, this) : wanted.includes(value);
      } catch {
        return true;
      }
    });
  }

  /** The value as it was saved. */
  raw(name: string): unknown {
    const value = Object.hasOwn(this.values, name) ? this.values[name] : undefined;
    return isBlank(value) ? undefined : value;
  }

  number(name: string, range: NumberRange): number | undefined {
    return this.readWith(name, asNumber(range));
  }

  boolean(name: string): boolean | undefined {
    return this.readWith(name, asBoolean);
  }

  text(name: string): string | undefined {
    return this.readWith(name, asText);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    return this.readWith(name, asChoice(choices));
  }

  read<T>(name: string, accepted: string, parse: Parser<T>['parse']): T | undefined {
    return this.readWith(name, { accepted, parse });
  }

  private readWith<T>(name: string, { accepted, parse }: Parser<T>): T | undefined {
    const value = this.raw(name);
    if (value === undefined) return undefined;
    try {
      const parsed = parse(value);
      if (parsed !== undefined) return parsed;
    } catch (error) {
      if (!isEnvReference(value)) throw error;
    }
    const problem = `"${name}" is ${describe(value)}, but must be ${accepted}.`;
    if (!isEnvReference(value)) throw new InputError(problem);
    throw new UnsetVariableError(`${problem} That environment variable is not set.`);
  }
}

function defaultOf(field: Field): unknown {
  return field.default === undefined ? undefined : field.parse(field.default);
}
