import { definition } from '../../shared/editor/definition';
import { FIELDS } from './fields';

export default definition(FIELDS, {
  icon: 'glowline-music.svg',
  paletteLabel: 'music',
  inputs: 1,
  outputs: 2,
  inputLabels: 'sound, or the sound sync of a WLED',
  outputLabels: ['measures, for an effect or a lamp', 'sound sync, for WLED'],
  label: () => 'music',
});
