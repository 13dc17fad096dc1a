import { Fields } from '../../../lib/base/fields';
import { readInputSettings } from '../../../lib/wled/input/settings';
import { PROTOCOLS, SYNC_PORT } from '../../../lib/wled/protocols';
import {
  CATEGORY,
  control,
  type EditorNode,
  NODE_COLOR,
  prepareDialog,
  watch,
} from '../../shared/editor/dialog';
import { parses, type Validator } from '../../shared/editor/validators';

const USUAL_PORTS = new Map([
  ['wled', SYNC_PORT],
  ['ddp', PROTOCOLS.ddp.port],
  ['raw', PROTOCOLS.raw.port],
]);

function field(name: string): { value: string; validate: Validator } {
  return { value: '', validate: parses((text) => readInputSettings(new Fields({ [name]: text }))) };
}

RED.nodes.registerType('wled-udp-in', {
  category: CATEGORY,
  color: NODE_COLOR,
  icon: 'glowline-wled-in.svg',
  inputs: 0,
  outputs: 1,
  defaults: {
    name: { value: '' },
    protocol: { value: 'wled' },
    rgbw: { value: false },
    port: field('port'),
    senders: field('senders'),
    bind: field('bind'),
    ledCount: field('ledCount'),
    fps: field('fps'),
    timeout: field('timeout'),
  },
  paletteLabel() {
    return this._('in.label');
  },
  label(this: EditorNode & { name?: string; port?: string }) {
    return this.name || `${this._('in.label')} :${this.port || SYNC_PORT}`;
  },
  labelStyle(this: { name?: string }) {
    return this.name ? 'node_label_italic' : '';
  },
  outputLabels() {
    return this._('in.output');
  },
  oneditprepare() {
    prepareDialog(this);
    followProtocol(this);
  },
});

/** Says how to set the sender up, and moves the port along unless the user chose their own. */
function followProtocol(node: EditorNode): void {
  const port = control(node, 'port');
  let before = String(control(node, 'protocol').val());
  watch(node, ['protocol'], () => {
    const protocol = String(control(node, 'protocol').val());
    const usual = USUAL_PORTS.get(protocol);
    if (
      usual &&
      protocol !== before &&
      Number(port.val() || SYNC_PORT) === USUAL_PORTS.get(before)
    ) {
      port.val(usual).trigger('change');
    }
    before = protocol;
    control(node, 'rgbw')
      .closest('.form-row')
      .toggle(protocol === 'raw');
    $('#glowline-wled-in-hint').text(usual ? node._(`in.senderHint.${protocol}`) : '');
  });
}
