import { CATEGORY, NODE_COLOR, prepareDialog } from '../../shared/editor/dialog';
import { LivePreviews } from './live';

interface PreviewFields {
  name?: string;
  layout?: string;
  size?: string;
  undoGamma?: boolean;
}

const previews = new LivePreviews();

RED.nodes.registerType<PreviewFields>('led-preview', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-preview.svg',
  align: 'right',
  paletteLabel: 'LED preview',
  inputs: 1,
  outputs: 0,
  defaults: {
    name: { value: '' },
    layout: { value: '', type: 'led-layout', required: false },
    size: { value: 'medium' },
    undoGamma: { value: false },
  },
  label(): string {
    if (this.name) return this.name;
    return this._('preview.label');
  },
  labelStyle(): string {
    return this.name ? 'node_label_italic' : '';
  },
  inputLabels(): string {
    return this._('output.input');
  },
  oneditprepare(): void {
    prepareDialog(this);
  },
  onpaletteadd: (): void => previews.start(),
  onpaletteremove: (): void => previews.stop(),
});
