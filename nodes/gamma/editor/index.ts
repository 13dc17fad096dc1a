import { messageOf } from '../../../lib/base/errors';
import { isBlank, isEnvReference } from '../../../lib/base/fields';
import {
  CHANNEL_NAMES,
  DEFAULT_GAMMA,
  readGammaSettings,
  SETTING_NAMES,
} from '../../../lib/gamma/settings';
import {
  CATEGORY,
  control,
  currentValues,
  type EditorNode,
  NODE_COLOR,
  prepareDialog,
  watch,
} from '../../shared/editor/dialog';
import { parses } from '../../shared/editor/validators';
import './gamma.css';
import { drawPlot, responseOf } from './plot';

const INITIAL: Record<string, unknown> = {
  gamma: DEFAULT_GAMMA,
  brightness: 100,
  depth: 8,
  keepLit: false,
  whiteMode: 'none',
};

const settingFields = SETTING_NAMES.map((name): [string, object] => [
  name,
  { value: INITIAL[name] ?? '', validate: parses((value) => readGammaSettings({ [name]: value })) },
]);

RED.nodes.registerType<{ name?: string; gamma?: string; brightness?: string }>('gamma', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-gamma.svg',
  paletteLabel: 'gamma',
  inputs: 1,
  outputs: 1,
  defaults: { name: { value: '' }, ...Object.fromEntries(settingFields) },
  label(): string {
    if (this.name) return this.name;
    const label = this._('gamma.label', {
      gamma: isBlank(this.gamma) ? DEFAULT_GAMMA : String(this.gamma),
    });
    const percent = isBlank(this.brightness) ? 100 : Number(this.brightness);
    return percent < 100 ? `${label}, ${percent}%` : label;
  },
  labelStyle(): string {
    return this.name ? 'node_label_italic' : '';
  },
  inputLabels(): string {
    return this._('gamma.input');
  },
  outputLabels(): string {
    return this._('gamma.output');
  },
  oneditprepare(): void {
    prepareDialog(this);
    watch(this, SETTING_NAMES, () => showSettings(this));
  },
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
    note.removeClass('glowline-problem').text(describeSteps(node, response));
    CHANNEL_NAMES.forEach((name, channel) => {
      control(node, `gamma${name}`).attr('placeholder', settings.exponents[channel]);
    });
    control(node, 'whiteTemperature')
      .closest('.form-row')
      .toggle(settings.whiteMode !== 'none');
  } catch (error) {
    note.addClass('glowline-problem').text(messageOf(error));
  }
}

function describeSteps(node: EditorNode, response: number[][]): string {
  const first = response.findIndex((light) => light.some((channel) => channel > 0));
  const steps = new Set(response.map(String)).size;
  return first < 0 ? node._('gamma.dark') : node._('gamma.steps', { steps, first });
}
