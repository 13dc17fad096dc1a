import { DEFAULT_EFFECT } from '../../../lib/effects/fields';
import { definition } from '../../shared/editor/definition';
import { checkArguments, EffectRows } from './effect-rows';
import { FIELDS } from './fields';
import { checkPlaylist, PlaylistRows } from './playlist-rows';

let rows: EffectRows | undefined;

export default definition(FIELDS, {
  icon: 'glowline-effect.svg',
  paletteLabel: 'effect',
  inputs: 1,
  outputs: 1,
  inputLabels: 'commands, images, numbers or text',
  outputLabels: 'frames',
  label: ({ effect, playlist }) => (playlist ? 'playlist' : String(effect || DEFAULT_EFFECT)),
  checks: { args: checkArguments, playlist: checkPlaylist },
  onOpen: (node) => {
    rows = new EffectRows(node);
    new PlaylistRows(node);
  },
  onClose: (_, isSaved) => rows?.close(isSaved),
});
