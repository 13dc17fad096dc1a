import { isBlank, numberIn, type Saved } from '../../../lib/base/fields';
import { RANGES } from '../../../lib/output/settings';
import { sumOf } from '../../../lib/adalight/glowline/board-settings';
import { definition } from '../../shared/editor/definition';
import { BoardActions } from './actions';
import { BoardRows } from './board-rows';
import { FIELDS } from './fields';
import { prepareFrameRate } from './frame-rate';
import { preparePortList } from './port-list';
import './style.css';

export default definition(FIELDS, {
  category: 'config',
  label: labelOf,
  onOpen(node) {
    const rows = new BoardRows(node);
    const showFrameRate = prepareFrameRate(node);
    const actions = new BoardActions(node, (report) => {
      rows.suit(report);
      showFrameRate(report);
    });
    preparePortList(node, () => actions.ask());
  },
});

/** Such as "60 LEDs on ttyUSB0". */
function labelOf(saved: Partial<Record<keyof typeof FIELDS, Saved>>): string {
  const strands = FIELDS.boardStrands.parse(saved.boardStrands);
  const counts = [saved.ledCount, strands && sumOf(strands), saved.boardLedCount];
  const count = counts.map((each) => numberIn(each, RANGES.ledCount)).find(Boolean);
  const place = isBlank(saved.path) ? 'Adalight' : shortPath(String(saved.path));
  return count ? `${count} LEDs on ${place}` : place;
}

/** A by-id path is longer than a node should be wide: keeps the maker's and product's names. */
function shortPath(path: string): string {
  const name = /\/by-id\/(?:usb-)?(.*?)(?:-if\d+.*)?$/.exec(path)?.[1];
  if (name === undefined) return path.replace(/^\/dev\/|^tcp:\/\//, '');
  // Such as Arduino__www.arduino.cc__0043_7573 and Glowline_Glowline_Pico_E660.
  const words = name.split(/_+/).filter((word) => /^[a-z][a-z-]*(\d\.\d-\w+)?$/i.test(word));
  return ([...new Set(words)].join(' ') || name).slice(0, 24);
}
