import {
  asBoolean,
  asChoice,
  asNumber,
  asText,
  type Condition,
  type Field,
  type FieldOptions,
  type FieldSet,
  type NumberRange,
  type Parser,
  type Row,
  type Saved,
} from './fields';

// The ways to declare a field: `import * as field`, then `fps: field.number('Frame rate', {…})`.

type Options<Default> = FieldOptions & { readonly default?: Default };
/** Only a field with no default can be read as undefined. */
type Declared<Value, Default> = Field<NoInfer<Default extends Saved ? Value : Value | undefined>>;

/** A field with a parser of its own. */
export function parsed<Value, Default extends Saved | undefined = undefined>(
  label: string,
  options: Options<Default> & Parser<Value>,
): Declared<Value, Default> {
  return { label, control: 'text', ...options };
}

export function text<Default extends string | undefined = undefined>(
  label: string,
  options: Options<Default> = {},
): Declared<string, Default> {
  return parsed(label, { ...asText, ...options });
}

export function number<Default extends number | undefined = undefined>(
  label: string,
  options: Options<Default> & NumberRange,
): Declared<number, Default> {
  return parsed(label, { control: 'short', ...asNumber(options), ...options });
}

/** A checkbox. Its label stands beside it, and may be a sentence. */
export function flag(label: string, options: Options<boolean> = {}): Field<boolean> {
  return { label, control: 'checkbox', default: false, ...asBoolean, ...options };
}

/** `choices` are the values, or each value's label. With no default, the placeholder is one more. */
export function choice<Choice extends string, Default extends string | undefined = undefined>(
  label: string,
  options: Options<Default> & {
    readonly choices: readonly Choice[] | Readonly<Record<Choice, string>>;
  },
): Declared<Choice, Default> {
  const labels = new Map<Choice, string>(
    Array.isArray(options.choices)
      ? options.choices.map((value: Choice) => [value, value])
      : (Object.entries(options.choices) as [Choice, string][]),
  );
  const parser = asChoice([...labels.keys()]);
  return { ...parsed(label, { control: 'select', ...parser, ...options }), labels };
}

/** The id of a config node of that type, ours or any other. */
export function configNode(
  label: string,
  options: FieldOptions & { readonly configType: string },
): Field<string | undefined> {
  return text(label, options);
}

/** A field that must not be empty. `complaint` replaces the usual error. */
export function required<Value>(field: Field<Value | undefined>, complaint?: string): Field<Value> {
  return { ...field, required: complaint ?? true };
}

/** Folds the rows away under a heading, which is hidden while none of them applies. */
export function group<Set extends FieldSet>(
  heading: string,
  fields: Set,
  condition?: Condition,
): Set {
  return changeEach(condition ? when(condition, fields) : fields, () => ({ group: heading }));
}

/** Gives several fields a condition, on top of their own. */
export function when<Set extends FieldSet>(condition: Condition, fields: Set): Set {
  return changeEach(fields, (field) => ({ when: { ...condition, ...field.when } }));
}

/** Puts short fields into one row, each above its own label. */
export function sideBySide<Set extends FieldSet>(row: Row, fields: Set): Set {
  return changeEach(fields, () => ({ row }));
}

function changeEach<Set extends FieldSet>(fields: Set, change: (field: Field) => object): Set {
  const entries = Object.entries(fields).map(([name, field]) => [
    name,
    { ...field, ...change(field) },
  ]);
  return Object.fromEntries(entries) as Set;
}

// What several nodes have, so that it looks alike in all of them.

export const MORE = 'More settings';
export const SECONDS = { icon: 'clock-o', unit: 'seconds', min: 0 } as const;
export const PERCENT = { icon: 'sun-o', unit: '%', min: 0, max: 100 } as const;

export function frameRate<Default extends number | undefined = undefined>(
  options: Options<Default> & NumberRange,
): Declared<number, Default> {
  return number('Frame rate', { icon: 'tachometer', unit: 'frames a second', ...options });
}

export function ledCount<Default extends number | undefined = undefined>(
  options: Options<Default> & NumberRange,
): Declared<number, Default> {
  return number('LED count', { icon: 'ellipsis-h', unit: 'LEDs', ...options });
}

export function layout(hint?: string): Field<string | undefined> {
  return configNode('Layout', { icon: 'th', configType: 'led-layout', hint });
}
