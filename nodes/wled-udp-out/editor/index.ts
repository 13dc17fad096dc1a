import { CATEGORY, NODE_COLOR, prepareDialog } from '../../shared/editor/dialog';
import { LAYER_DEFAULTS, outputLabel } from '../../shared/editor/output-fields';

RED.nodes.registerType('wled-udp-out', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-wled-out.svg',
  align: 'right',
  inputs: 1,
  outputs: 0,
  defaults: { ...LAYER_DEFAULTS, device: { value: '', type: 'wled-device', required: true } },
  paletteLabel() {
    return this._('wled.label');
  },
  label() {
    return outputLabel(this, this._('wled.label'));
  },
  labelStyle() {
    return this.name ? 'node_label_italic' : '';
  },
  inputLabels() {
    return this._('wled.input');
  },
  oneditprepare() {
    prepareDialog(this);
  },
});
