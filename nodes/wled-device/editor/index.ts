import { definition } from '../../shared/editor/definition';
import { FIELDS } from './fields';
import { showFindings } from './findings';
import { offerSearch } from './search';
import { offerTestPattern, stopTestPattern } from './test-pattern';
import './wled-device.css';

const device = definition(FIELDS, {
  category: 'config',
  label: ({ host }) => String(host || 'WLED'),
  onOpen(node) {
    showFindings(node);
    offerSearch(node);
    offerTestPattern(node, node.id);
  },
  onClose: stopTestPattern,
});
RED.nodes.registerType('wled-device', device);
