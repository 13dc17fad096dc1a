import type { EditorNodeProperties } from 'node-red';
import { Fields } from '../../../lib/base/fields';
import { readArguments } from '../../../lib/effects/arguments';
import { DEFAULT_EFFECT, FPS, readArgs, TRANSITION } from '../../../lib/effects/settings';
import { COUNT } from '../../../lib/layout/read-layout';
import { CATEGORY, control, NODE_COLOR, type EditorNode } from '../../shared/editor/dialog';
import { numberField, parses, type Validator } from '../../shared/editor/validators';
import { EffectDialog } from './effect-dialog';
import { builtInNamed } from './effect-list';
import './effect.css';

interface Properties extends EditorNodeProperties {
  layout: string;
  count: string | number;
  effect: string;
  args: string;
  language: string;
  script: string;
  autostart: boolean;
  fps: string | number;
  transition: string | number;
  onStop: string;
}

const dialogs = new WeakMap<EditorNode, EffectDialog>();

function validateArgs(this: EditorNode & Properties, text: string, options: unknown): boolean {
  const name = dialogs.has(this) ? control(this, 'effect').val() : this.effect;
  const effect = builtInNamed(name);
  const check = parses((args) => {
    const given = readArgs(new Fields({ args })) ?? {};
    if (effect) readArguments(effect.name, effect.args, given);
  });
  return (check as (value: string, options: unknown) => boolean)(text, options);
}

function closeDialog(this: EditorNode): void {
  dialogs.get(this)?.close();
  dialogs.delete(this);
}

RED.nodes.registerType<Properties>('effect-generator', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-effect.svg',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    layout: { value: '', type: 'led-layout', required: false },
    count: numberField('count', COUNT),
    effect: { value: DEFAULT_EFFECT },
    args: { value: '', validate: validateArgs as Validator },
    language: { value: 'javascript' },
    script: { value: '' },
    autostart: { value: true },
    fps: numberField('fps', FPS),
    transition: numberField('transition', TRANSITION),
    onStop: { value: 'release' },
  },
  paletteLabel: 'effect',
  label() {
    return this.name || this.effect || DEFAULT_EFFECT;
  },
  labelStyle() {
    return this.name ? 'node_label_italic' : '';
  },
  inputLabels() {
    return this._('effect.input');
  },
  outputLabels() {
    return this._('effect.output');
  },
  oneditprepare() {
    dialogs.set(this, new EffectDialog(this));
  },
  oneditsave() {
    dialogs.get(this)?.save();
    closeDialog.call(this);
  },
  oneditcancel: closeDialog,
  oneditdelete: closeDialog,
});
