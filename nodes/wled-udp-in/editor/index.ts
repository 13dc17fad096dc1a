import { PROTOCOLS, SYNC_PORT } from '../../../lib/wled/protocols';
import { definition } from '../../shared/editor/definition';
import { control, type EditorNode, watch } from '../../shared/editor/dialog';
import { FIELDS } from './fields';

const USUAL_PORTS = new Map([
  ['wled', SYNC_PORT],
  ['ddp', PROTOCOLS.ddp.port],
  ['raw', PROTOCOLS.raw.port],
]);

export default definition(FIELDS, {
  icon: 'glowline-wled-in.svg',
  paletteLabel: 'WLED in',
  inputs: 0,
  outputs: 1,
  outputLabels: 'frames, then "release"',
  label: ({ port, httpPort }) => `WLED in :${String(httpPort || port || SYNC_PORT)}`,
  onOpen: followProtocol,
});

/** Says how to set the sender up, and moves the port along unless the user chose their own. */
function followProtocol(node: EditorNode): void {
  const port = control(node, 'port');
  let before = String(control(node, 'protocol').val());
  watch(node, ['protocol', 'httpPort'], () => {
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
    const hint = control(node, 'httpPort').val() ? 'asWled' : usual && protocol;
    $('#glowline-wled-in-hint').text(hint ? node._(`in.senderHint.${hint}`) : '');
  });
}
