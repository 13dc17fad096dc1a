import { DEFAULT_EFFECT } from '../../../lib/effects/fields';
import { definition } from '../../shared/editor/definition';
import { checkArguments, EffectRows } from './effect-rows';
import { FIELDS } from './fields';

let rows: EffectRows | undefined;

const effectNode = definition(FIELDS, {
  icon: 'glowline-effect.svg',
  paletteLabel: 'effect',
  inputs: 1,
  outputs: 1,
  inputLabels: 'commands, images or numbers',
  outputLabels: 'frames',
  label: ({ effect }) => String(effect || DEFAULT_EFFECT),
  checks: { args: checkArguments },
  onOpen: (node) => (rows = new EffectRows(node)),
  onClose: (_, isSaved) => rows?.close(isSaved),
});
RED.nodes.registerType('effect-generator', effectNode);
