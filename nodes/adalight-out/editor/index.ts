import { definition } from '../../shared/editor/definition';
import { outputLabel } from '../../shared/editor/output-fields';
import { FIELDS } from './fields';

export default definition(FIELDS, {
  icon: 'glowline-adalight.svg',
  align: 'right',
  paletteLabel: 'adalight out',
  inputs: 1,
  outputs: 0,
  inputLabels: 'frames, colours or edits',
  label: (saved) => outputLabel(saved, 'adalight out'),
});
