import { messageOf } from '../../../lib/base/errors';
import { isBlank, isEnvReference } from '../../../lib/base/fields';
import {
  CHANNEL_NAMES,
  DEFAULT_GAMMA,
  readGammaSettings,
  SETTING_NAMES,
} from '../../../lib/gamma/settings';
import { definition } from '../../shared/editor/definition';
import { control, currentValues, type EditorNode, watch } from '../../shared/editor/dialog';
import { FIELDS } from './fields';
import './gamma.css';
import { drawPlot, responseOf } from './plot';

export default definition(FIELDS, {
  icon: 'glowline-gamma.svg',
  paletteLabel: 'gamma',
  inputs: 1,
  outputs: 1,
  inputLabels: 'frames, colours or settings',
  outputLabels: 'corrected frames',
  label({ gamma, brightness }) {
    const label = `gamma ${String(isBlank(gamma) ? DEFAULT_GAMMA : gamma)}`;
    const percent = isBlank(brightness) ? 100 : Number(brightness);
    return percent < 100 ? `${label}, ${percent}%` : label;
  },
  onOpen: (node) => watch(node, SETTING_NAMES, () => showSettings(node)),
});

function showSettings(node: EditorNode): void {
  // The editor cannot know an environment variable, so the plot takes the default for it.
  const known = Object.entries(currentValues(node)).filter(([, value]) => !isEnvReference(value));
  const note = $('#glowline-gamma-note');
  try {
    const values = Object.fromEntries(known);
    const settings = readGammaSettings(values);
    const response = responseOf(settings);
    const canvas = $<HTMLCanvasElement>('#glowline-gamma-plot')[0];
    drawPlot(canvas, response, [node._('gamma.rampIn'), node._('gamma.rampOut')]);
    const isDark = response.flat().every((light) => light === 0);
    note.text(isDark ? node._('gamma.dark') : '');
    CHANNEL_NAMES.forEach((name, channel) => {
      control(node, `gamma${name}`).attr('placeholder', settings.exponents[channel]);
    });
  } catch (error) {
    note.text(messageOf(error));
  }
}
