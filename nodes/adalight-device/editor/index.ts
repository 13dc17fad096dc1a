import { isBlank } from '../../../lib/base/fields';
import { definition } from '../../shared/editor/definition';
import { prepareActions } from './actions';
import { FIELDS } from './fields';
import { prepareFrameRate } from './frame-rate';
import { preparePortList } from './port-list';
import './style.css';

const device = definition(FIELDS, {
  category: 'config',
  label: ({ path }) => shortPath(path) || 'Adalight',
  onOpen(node) {
    preparePortList(node);
    prepareFrameRate(node);
    prepareActions(node);
  },
});
RED.nodes.registerType('adalight-device', device);

/** A by-id path is longer than a node should be wide: keeps the maker's and product's names. */
function shortPath(path: unknown): string {
  if (isBlank(path)) return '';
  const name = /\/by-id\/(?:usb-)?(.*?)(?:-if\d+.*)?$/.exec(String(path))?.[1];
  return name?.replace(/_+/g, ' ').slice(0, 24) ?? String(path);
}
