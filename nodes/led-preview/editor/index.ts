import { definition } from '../../shared/editor/definition';
import { control, type EditorNode } from '../../shared/editor/dialog';
import { FIELDS } from './fields';
import { LivePreviews } from './live';

const DEVICE_TYPES = ['adalight-device', 'wled-device'];
const previews = new LivePreviews();

const node = definition(FIELDS, {
  icon: 'glowline-preview.svg',
  align: 'right',
  paletteLabel: 'LED preview',
  inputs: 1,
  outputs: 0,
  inputLabels: 'frames, colours or edits',
  label: () => 'LED preview',
  onOpen: listDevices,
  onpaletteadd: () => previews.start(),
  onpaletteremove: () => previews.stop(),
});
// With a type, the reference follows its device when a flow is imported under new ids.
Object.assign(Reflect.get(node.defaults, 'device') as object, {
  type: DEVICE_TYPES.join('|'),
  required: false,
});
export default node;

/** Node-RED's own list of config nodes holds one type only. Like it, this leaves out other flows'. */
function listDevices(preview: EditorNode): void {
  const select = control(preview, 'device');
  const chosen = String(select.val());
  const flow: unknown = Reflect.get(preview, 'z');
  RED.nodes.eachConfig((config) => {
    const { id, type, z, label } = config as {
      id: string;
      type: string;
      z?: string;
      label: () => string;
    };
    if (DEVICE_TYPES.includes(type) && (!z || z === flow || id === chosen)) {
      select
        .children()
        .filter((_, option) => $(option).val() === id)
        .remove();
      select.append(new Option(label.call(config), id));
    }
    return true;
  });
  select.val(chosen);
}
