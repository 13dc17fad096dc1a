import { Fields } from '../../../lib/base/fields';
import { COLOR_ORDERS } from '../../../lib/output/color-order';
import { RANGES, readStageSettings } from '../../../lib/output/settings';
import { control, type EditorNode } from './dialog';
import { numberField, parses } from './validators';

/** The `defaults` behind led-count-row.html and stage-rows.html. */
export const STAGE_DEFAULTS = {
  ledCount: numberField('ledCount', RANGES.ledCount),
  fps: numberField('fps', RANGES.fps),
  smoothing: {
    value: '',
    validate: parses((smoothing) => readStageSettings(new Fields({ smoothing }))),
  },
  dither: { value: true },
  colorOrder: { value: 'RGB' },
  maxCurrent: numberField('maxCurrent', RANGES.maxCurrent),
  channelCurrent: numberField('channelCurrent', RANGES.channelCurrent),
};

/** The `defaults` behind output-form.html, but for `device`. */
export const LAYER_DEFAULTS = {
  name: { value: '' },
  start: numberField('start', RANGES.start),
  count: numberField('count', RANGES.count),
  priority: numberField('priority', RANGES.priority),
  hold: numberField('hold', RANGES.hold),
};

/** Call before `prepareDialog`. */
export function prepareStageRows(node: EditorNode): void {
  control(node, 'colorOrder')
    .append(COLOR_ORDERS.map((order) => new Option(order, order)))
    .prop('selectedIndex', -1);
}

/** An output node's label: its name, or its device and range. */
export function outputLabel(
  node: { name?: string; device?: string; start?: number | string; count?: number | string },
  fallback: string,
): string {
  if (node.name) return node.name;
  const device = RED.nodes.node(node.device ?? '') as { label?: () => string } | null;
  const [start, count] = [Number(node.start ?? 0), Number(node.count ?? 0)];
  const range = count > 0 ? ` [${start}–${start + count - 1}]` : start > 0 ? ` [${start}–]` : '';
  return (device?.label?.() ?? fallback) + range;
}
