import type { EditorNodeDef } from 'node-red';
import { messageOf } from '../../../lib/base/errors';
import {
  type Field,
  Fields,
  type FieldSet,
  isBlank,
  isEnvReference,
  type Saved,
  UnsetVariableError,
} from '../../../lib/base/fields';
import { addColorPicker } from './color-picker';
import { control, currentValues, type EditorNode, rowOf } from './dialog';
import { withName } from './name-field';

/** Node-RED's definition of a node type, less what follows from the fields. */
interface Definition<Set extends FieldSet> extends Pick<
  EditorNodeDef,
  'icon' | 'align' | 'inputs' | 'outputs' | 'onpaletteadd' | 'onpaletteremove'
> {
  readonly category?: 'config';
  readonly paletteLabel?: string;
  readonly inputLabels?: string;
  readonly outputLabels?: string | string[];
  /** The label of a node that has no name. */
  readonly label: (node: EditorNode & Partial<Record<keyof Set, Saved>>) => string;
  /** Rules that span several fields. What one throws is shown on the field that it is listed by. */
  readonly checks?: Partial<Record<keyof Set, Check>>;
  /** Sets up what is special in the dialog, whose rows are ready by then. */
  readonly onOpen?: (node: EditorNode) => void;
  /** Comes before Node-RED reads the controls. */
  readonly onClose?: (node: EditorNode, isSaved: boolean) => void;
}

type Check = (fields: Fields) => unknown;
type Node = EditorNode & Record<string, Saved | undefined>;

/** What `RED.nodes.registerType` takes, with defaults, validators and rows that obey the fields. */
export function definition<Set extends FieldSet>(
  ownFields: Set,
  { label, checks, onOpen, onClose, ...rest }: Definition<Set>,
): EditorNodeDef {
  const fields = withName(ownFields);
  const defaults = Object.keys(fields).map((name) => [name, entryOf(fields, name, checks?.[name])]);
  const closing = (isSaved: boolean) =>
    function (this: Node): void {
      onClose?.(this, isSaved);
    };
  const whole = {
    category: 'LEDs',
    color: '#f2b866',
    defaults: Object.fromEntries(defaults) as object,
    label(this: Node & Parameters<typeof label>[0]): string {
      return String(this.name || label(this));
    },
    labelStyle(this: Node): string {
      return this.name ? 'node_label_italic' : '';
    },
    oneditprepare(this: Node): void {
      prepareRows(this, fields);
      onOpen?.(this);
    },
    oneditsave: closing(true),
    oneditcancel: closing(false),
    oneditdelete: closing(false),
    ...rest,
  };
  return whole as unknown as EditorNodeDef;
}

/** A field's entry in Node-RED's `defaults`. */
function entryOf(fields: FieldSet, name: string, check: Check | undefined): object {
  const { label, configType, required, when = {} } = fields[name];
  const value = initialOf(fields[name]);
  // With a validator, Node-RED would not check the config node itself.
  if (configType) return { value, label, type: configType, required: Boolean(required) };

  // Node-RED shows the reason only if a validator declares two parameters.
  function validate(this: Node, typed: unknown, options?: { label?: string }): true | string {
    const isOpen = control(this, 'name').data('node') === this.id;
    const values = new Fields({ ...(isOpen ? currentValues(this) : this), [name]: typed });
    const mayNotApply = Object.keys(when).some((other) => isEnvReference(values.raw(other)));
    if (mayNotApply || !values.applies(fields, name)) return true;
    try {
      values.readOne(fields, name);
      check?.(values);
      return true;
    } catch (error) {
      if (error instanceof UnsetVariableError) return true;
      return `${options?.label ?? label}: ${messageOf(error)}`;
    }
  }
  return { value, label, validate };
}

/** Where a text field would show its default, it is left empty. */
function initialOf(field: Field): Saved {
  const canBeEmpty = field.control !== 'checkbox' && field.control !== 'select';
  return field.initial ?? (canBeEmpty ? '' : (field.default ?? ''));
}

function prepareRows(node: Node, fields: FieldSet): void {
  for (const [name, field] of Object.entries(fields)) {
    const [input, saved] = [control(node, name), node[name]];
    if (!field.configType) showSaved(input, field, saved);
    if (field.control === 'color') addColorPicker(input);
    // What the user has changed is not hidden from them.
    const isUsual = [field.default, field.initial].map(String).includes(String(saved));
    if (!isBlank(saved) && !isUsual) input.closest('details').prop('open', true);
  }
  const showRowsThatApply = (): void => {
    const values = new Fields(currentValues(node));
    for (const name of Object.keys(fields).filter((each) => fields[each].when)) {
      rowOf(node, name).toggleClass('glowline-unused', !values.applies(fields, name));
    }
  };
  const name = control(node, 'name').data('node', node.id);
  name.closest('.glowline-form').on('input change', showRowsThatApply);
  showRowsThatApply();
}

/** Saving the dialog untouched must keep the meaning of what an older or imported flow holds. */
function showSaved(input: JQuery, field: Field, saved: unknown): void {
  const value = isBlank(saved) ? (field.default ?? '') : saved;
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  if (field.control === 'checkbox') {
    if (isEnvReference(value)) input.attr('type', 'text').val(text);
    else input.prop('checked', field.parse(value) === true);
  } else if (field.control === 'select') {
    const choice = field.labels && (field.parse(value) as string | undefined);
    input.val(choice ?? text);
    if (input.prop('selectedIndex') === -1) input.append(new Option(text, text)).val(text);
  } else if (typeof saved === 'object' && saved !== null) {
    input.val(text);
  }
}
