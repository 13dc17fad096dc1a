import { isBlank } from '../../../lib/base/fields';
import { parseHost } from '../../../lib/wled/host';
import { definition } from '../../shared/editor/definition';
import { control, type EditorNode } from '../../shared/editor/dialog';
import { FIELDS } from './fields';
import { showFindings } from './findings';
import { offerSearch } from './search';
import { offerTestPattern, stopTestPattern } from './test-pattern';
import './wled-device.css';

export default definition(FIELDS, {
  category: 'config',
  label: ({ host, port }) =>
    isBlank(host)
      ? 'WLED with no address'
      : `WLED at ${parseHost(host)?.name ?? String(host)}${isBlank(port) ? '' : `:${String(port)}`}`,
  onOpen(node) {
    focusEmptyHost(node);
    showFindings(node);
    offerSearch(node);
    offerTestPattern(node, node.id);
  },
  onClose: stopTestPattern,
});

/** Node-RED focuses the first control once the dialog has slid in; this sends the focus on. */
function focusEmptyHost(node: EditorNode): void {
  const host = control(node, 'host');
  if (host.val() === '') host.closest('.red-ui-tray').one('focusin', () => host[0].focus());
}
