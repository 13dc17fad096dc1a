import type { EditorNodeProperties } from 'node-red';
import { Fields, isBlank } from '../../../lib/base/fields';
import { parseColor } from '../../../lib/color/parse-color';
import { NUMBER_FIELDS, parseColorList, WARM_WHITE } from '../../../lib/idle/fields';
import { readTimeOfDay } from '../../../lib/idle/night';
import { addColorPicker } from '../../shared/editor/color-picker';
import {
  CATEGORY,
  control,
  type EditorNode,
  NODE_COLOR,
  prepareDialog,
  watch,
} from '../../shared/editor/dialog';
import { numberField, parses, type Validator } from '../../shared/editor/validators';
import { checkArguments, listEffects, prepareLookRows } from './look-rows';

type Properties = EditorNodeProperties & Record<string, unknown>;
type Saved = EditorNode & Properties & { id: string };

const NUMBERS = Object.entries(NUMBER_FIELDS);

/** What the open dialog holds for this node, or else what is saved. */
function valueOf(node: Saved, field: string): unknown {
  const isOpen = $('#glowline-idle-colors').data('node') === node.id;
  return isOpen ? control(node, field).val() : node[field];
}

/** For a field whose rule depends on other fields, and which may therefore be wrong when empty. */
function dependent(rule: (node: Saved, value: string) => Validator | string): Validator {
  return function (this: Saved, value: string, options: unknown): unknown {
    const outcome = rule(this, value);
    return typeof outcome === 'string' ? outcome : Reflect.apply(outcome, this, [value, options]);
  } as Validator;
}

const accepts: Validator = () => true;

function nightTime(field: string, other: string): { value: string; validate: Validator } {
  const validate = dependent((node, value) =>
    isBlank(value) && !isBlank(valueOf(node, other))
      ? node._('idle.needsBothTimes')
      : parses((text) => readTimeOfDay(new Fields({ [field]: text }), field)),
  );
  return { value: '', validate };
}

const validateColors = dependent((node, value) => {
  if (!['gradient', 'pixels'].includes(String(valueOf(node, 'look')))) return accepts;
  return isBlank(value) ? node._('idle.needsColors') : parses(parseColorList);
});

const validateArgs = dependent((node) =>
  valueOf(node, 'look') === 'effect'
    ? parses((args) => checkArguments(valueOf(node, 'effect'), args))
    : accepts,
);

function prepare(node: Saved): void {
  $('#glowline-idle-colors').data('node', node.id);
  for (const [field, { fallback }] of NUMBERS) {
    control(node, field).attr(
      'placeholder',
      fallback === Infinity ? node._('idle.anyLight') : fallback,
    );
  }
  control(node, 'color').attr('placeholder', WARM_WHITE);
  listEffects(node);
  prepareDialog(node);
  prepareLookRows(node);
  addColorPicker(control(node, 'color'));
  addColorPicker(control(node, 'nightColor'));

  const type = control(node, 'propertyType');
  if (isBlank(node.propertyType)) type.val(isBlank(node.property) ? 'auto' : 'msg');
  control(node, 'property').typedInput({
    types: [{ value: 'auto', label: node._('idle.automatic'), hasValue: false }, 'msg', 'jsonata'],
    typeField: type,
  });
  watch(node, ['presence'], () => {
    $('[data-needs-presence]').toggle(control(node, 'presence').is(':checked'));
  });
}

function labelOf(node: Saved): string {
  if (node.name) return node.name;
  const look = isBlank(node.look) ? 'color' : String(node.look);
  const hasPresence = node.presence === true || node.presence === 'true';
  return node._(hasPresence ? 'idle.labelWithPresence' : 'idle.label', {
    look: look === 'effect' ? String(node.effect) : node._(`idle.lookNames.${look}`),
  });
}

RED.nodes.registerType<Properties>('idle-color', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-idle.svg',
  paletteLabel: 'idle colour',
  inputs: 1,
  outputs: 2,
  defaults: {
    name: { value: '' },
    layout: { value: '', type: 'led-layout', required: false },
    look: { value: 'color' },
    color: { value: WARM_WHITE, validate: parses(parseColor) },
    colors: { value: 'orangered, gold', validate: validateColors },
    effect: { value: 'rainbow' },
    args: { value: '', validate: validateArgs },
    whenOff: { value: 'black' },
    blackIsSilent: { value: false },
    frozenIsSilent: { value: false },
    wake: { value: false },
    presence: { value: false },
    pulse: { value: false },
    property: { value: '' },
    propertyType: { value: 'auto' },
    nightStart: nightTime('nightStart', 'nightEnd'),
    nightEnd: nightTime('nightEnd', 'nightStart'),
    nightColor: { value: '', validate: parses(parseColor) },
    ...Object.fromEntries(
      NUMBERS.map(([field, range]) => [
        field,
        numberField(field, range, range.fallback === Infinity ? '' : range.fallback),
      ]),
    ),
  },
  label() {
    return labelOf(this);
  },
  labelStyle() {
    return this.name ? 'node_label_italic' : '';
  },
  inputLabels() {
    return this._('idle.input');
  },
  outputLabels(index) {
    return this._(index === 0 ? 'idle.frames' : 'idle.state');
  },
  oneditprepare() {
    prepare(this);
  },
});
