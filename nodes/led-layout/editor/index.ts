import type { EditorNodeProperties } from 'node-red';
import { messageOf } from '../../../lib/base/errors';
import { Fields, isEnvReference, type NumberRange } from '../../../lib/base/fields';
import { pastedLedLists } from '../../../lib/layout/hyperion-layout';
import { DEFAULT_LED_COUNT } from '../../../lib/layout/layout';
import {
  COUNT,
  COUNT_OR_NONE,
  DEFAULT_MATRIX_SIDE,
  DEPTH,
  OFFSET,
  readLayout,
} from '../../../lib/layout/read-layout';
import {
  control,
  currentValues,
  prepareDialog,
  watch,
  type EditorNode,
} from '../../shared/editor/dialog';
import { numberField, type Validator } from '../../shared/editor/validators';
import { LayoutView } from './layout-view';
import { drawWiring } from './wiring';
import './layout.css';

type Values = Record<string, unknown>;
type Properties = EditorNodeProperties &
  Record<Exclude<keyof typeof DEFAULTS, 'name'>, string | number | boolean>;

const ROOM = { width: 450, maxHeight: 270 };
const beingEdited = new WeakSet<EditorNode>();

/** A number of one kind of layout. While another kind is chosen it is hidden, and so cannot be wrong. */
function fieldOf(
  kind: string,
  name: string,
  range: NumberRange,
  initial: number | '' = '',
): ReturnType<typeof numberField> {
  const field = numberField(name, range, initial);
  const check = field.validate as (value: string, options: unknown) => boolean;
  function validate(this: EditorNode, value: string, options: unknown): boolean {
    return (valuesOf(this).kind ?? 'strip') !== kind || check(value, options);
  }
  return { value: initial, validate: validate as Validator };
}

/** Validators run on saved nodes too, and in the open dialog must see what is not yet saved. */
function valuesOf(node: EditorNode): Values {
  return beingEdited.has(node) ? currentValues(node) : { ...node };
}

/** What no one field shows: too many LEDs in all, a gap that does not fit, or bad pasted text. */
function validateWhole(this: EditorNode, json: string, options?: unknown): true | string | false {
  const values = { ...valuesOf(this), json };
  try {
    if (!Object.values(values).some(isEnvReference)) readLayout(new Fields(values));
    return true;
  } catch (error) {
    return options ? messageOf(error) : false;
  }
}

const DEFAULTS = {
  name: { value: '' },
  kind: { value: 'strip' },
  count: fieldOf('strip', 'count', COUNT, DEFAULT_LED_COUNT),
  width: fieldOf('matrix', 'width', COUNT, DEFAULT_MATRIX_SIDE),
  height: fieldOf('matrix', 'height', COUNT, DEFAULT_MATRIX_SIDE),
  cabling: { value: 'snake' },
  direction: { value: 'horizontal' },
  corner: { value: 'top-left' },
  top: fieldOf('frame', 'top', COUNT_OR_NONE, 32),
  right: fieldOf('frame', 'right', COUNT_OR_NONE, 18),
  bottom: fieldOf('frame', 'bottom', COUNT_OR_NONE, 32),
  left: fieldOf('frame', 'left', COUNT_OR_NONE, 18),
  start: { value: 'top-left' },
  anticlockwise: { value: false },
  offset: fieldOf('frame', 'offset', OFFSET),
  gap: fieldOf('frame', 'gap', COUNT_OR_NONE),
  gapStart: fieldOf('frame', 'gapStart', COUNT_OR_NONE),
  depth: fieldOf('frame', 'depth', DEPTH),
  sideDepth: fieldOf('frame', 'sideDepth', DEPTH),
  json: { value: '', validate: validateWhole as Validator },
  instance: fieldOf('custom', 'instance', COUNT_OR_NONE),
};

function showLayout(node: EditorNode): void {
  const values = currentValues(node);
  $('.glowline-layout-kind').each((_, rows) => {
    rows.hidden = rows.dataset.kind !== values.kind;
  });
  const canvas = $<HTMLCanvasElement>('#glowline-layout-canvas');
  const caption = $('#glowline-layout-caption').removeClass('glowline-problem');
  const nothingPasted = values.kind === 'custom' && String(values.json).trim() === '';
  try {
    const layout = readLayout(new Fields(values));
    drawWiring(new LayoutView(canvas.show()[0], layout, ROOM));
    caption.text(node._('layout.caption', { leds: layout.areas.length }));
  } catch (error) {
    canvas.hide();
    if (nothingPasted) caption.text('');
    else if (Object.values(values).some(isEnvReference))
      caption.text(node._('layout.usesEnvironment'));
    else caption.addClass('glowline-problem').text(messageOf(error));
  }
}

function showInstances(node: EditorNode): void {
  let instances = 0;
  try {
    instances = pastedLedLists(String(control(node, 'json').val())).length;
  } catch {
    // The caption says what is wrong with the text.
  }
  const instance = control(node, 'instance');
  instance.closest('.form-row').toggle(instances > 1 || instance.val() !== '');
  $('#glowline-layout-instances').text(node._('layout.instanceHint', { instances }));
}

RED.nodes.registerType<Properties>('led-layout', {
  category: 'config',
  defaults: DEFAULTS,
  label() {
    if (this.name) return this.name;
    const values: Values = { ...this };
    try {
      const { areas, image } = readLayout(new Fields(values));
      return this._(`layout.label.${String(this.kind || 'strip')}`, {
        leds: areas.length,
        ...image,
      });
    } catch {
      return this._('layout.label.unknown');
    }
  },
  oneditprepare() {
    prepareDialog(this);
    beingEdited.add(this);
    watch(this, Object.keys(DEFAULTS), () => showLayout(this));
    watch(this, ['json'], () => showInstances(this));
  },
  oneditsave: forget,
  oneditcancel: forget,
  oneditdelete: forget,
});

function forget(this: EditorNode): void {
  beingEdited.delete(this);
}
