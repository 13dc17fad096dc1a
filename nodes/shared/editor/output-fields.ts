import * as field from '../../../lib/base/field-kinds';
import type { FieldSet, Saved } from '../../../lib/base/fields';
import { LAYER_FIELDS } from '../../../lib/output/settings';

export function outputFields(configType: string): FieldSet {
  const device = field.required(field.configNode('Device', { icon: 'microchip', configType }));
  return { device, ...LAYER_FIELDS };
}

/** An output node's device and range. */
export function outputLabel(node: Partial<Record<string, Saved>>, fallback: string): string {
  const device = RED.nodes.node(String(node.device)) as { label?: () => string } | null;
  const [start, count] = [Number(node.start ?? 0), Number(node.count ?? 0)];
  const range = count > 0 ? ` [${start}–${start + count - 1}]` : start > 0 ? ` [${start}–]` : '';
  return (device?.label?.() ?? fallback) + range;
}
