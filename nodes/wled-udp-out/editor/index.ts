import { definition } from '../../shared/editor/definition';
import { outputLabel } from '../../shared/editor/output-fields';
import { FIELDS } from './fields';

export default definition(FIELDS, {
  icon: 'glowline-wled-out.svg',
  align: 'right',
  paletteLabel: 'WLED out',
  inputs: 1,
  outputs: 0,
  inputLabels: 'frames, colours, edits or commands',
  label: (saved) => outputLabel(saved, 'WLED out'),
});
