import { CATEGORY, NODE_COLOR, prepareDialog } from '../../shared/editor/dialog';
import { LAYER_DEFAULTS, outputLabel } from '../../shared/editor/output-fields';

RED.nodes.registerType('adalight-out', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-adalight.svg',
  align: 'right',
  paletteLabel: 'adalight out',
  inputs: 1,
  outputs: 0,
  defaults: { device: { value: '', type: 'adalight-device', required: true }, ...LAYER_DEFAULTS },
  inputLabels() {
    return this._('output.input');
  },
  label() {
    return outputLabel(this, 'adalight out');
  },
  labelStyle() {
    return this.name ? 'node_label_italic' : '';
  },
  oneditprepare() {
    prepareDialog(this);
  },
});
