import { asBoolean, isBlank } from '../../../lib/base/fields';
import { DEFAULT_EFFECT } from '../../../lib/effects/fields';
import { readNightWindow, readPlace } from '../../../lib/idle/fields';
import { checkArguments, type EffectRows } from '../../effect-generator/editor/effect-rows';
import { definition } from '../../shared/editor/definition';
import { control, type EditorNode } from '../../shared/editor/dialog';
import { FIELDS } from './fields';
import { prepareLookRows } from './look-rows';
import { preparePlaceRow } from './place-row';
import { showSensorList } from './sensor-list';

let effectRows: EffectRows | undefined;

export default definition(FIELDS, {
  icon: 'glowline-idle.svg',
  paletteLabel: 'idle colour',
  inputs: 1,
  outputs: 2,
  inputLabels: 'frames, sensors and commands',
  outputLabels: ['frames', 'state changes'],
  label(node) {
    const look = FIELDS.look.parse(node.look) ?? 'color';
    return node._(asBoolean.parse(node.presence) ? 'idle.labelWithPresence' : 'idle.label', {
      look:
        look === 'effect'
          ? String(node.effect || DEFAULT_EFFECT)
          : node._(`idle.lookNames.${look}`),
    });
  },
  checks: {
    args: checkArguments,
    nightStart: readNightWindow,
    nightEnd: readNightWindow,
    latitude: readPlace,
    longitude: readPlace,
  },
  onOpen(node) {
    effectRows = prepareLookRows(node);
    prepareProperty(node);
    preparePlaceRow(node);
    showSensorList(node);
  },
  onClose: (_, isSaved) => effectRows?.close(isSaved),
});

function prepareProperty(node: EditorNode): void {
  const [property, type] = [control(node, 'property'), control(node, 'propertyType')];
  if (isBlank(type.val())) type.val(isBlank(property.val()) ? 'auto' : 'msg');
  property.typedInput({
    types: [{ value: 'auto', label: node._('idle.automatic'), hasValue: false }, 'msg', 'jsonata'],
    typeField: type,
  });
}
