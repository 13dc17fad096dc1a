import { definition } from '../../shared/editor/definition';
import { FIELDS } from './fields';
import { LivePreviews } from './live';

const previews = new LivePreviews();

const node = definition(FIELDS, {
  icon: 'glowline-preview.svg',
  align: 'right',
  paletteLabel: 'LED preview',
  inputs: 1,
  outputs: 0,
  inputLabels: 'frames, colours or edits',
  label: () => 'LED preview',
  onpaletteadd: () => previews.start(),
  onpaletteremove: () => previews.stop(),
});
RED.nodes.registerType('led-preview', node);
