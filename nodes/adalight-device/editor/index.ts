import { BOARD_RANGES } from '../../../lib/adalight/glowline/board-settings';
import { LINK_RANGES, readAddress } from '../../../lib/adalight/settings';
import { Fields, isBlank } from '../../../lib/base/fields';
import { parseColor } from '../../../lib/color/parse-color';
import { addColorPicker } from '../../shared/editor/color-picker';
import { control, type EditorNode, prepareDialog, watch } from '../../shared/editor/dialog';
import { prepareStageRows, STAGE_DEFAULTS } from '../../shared/editor/output-fields';
import { numberField, parses } from '../../shared/editor/validators';
import { prepareActions } from './actions';
import { prepareFrameRate } from './frame-rate';
import { preparePortList } from './port-list';
import './style.css';

RED.nodes.registerType('adalight-device', {
  category: 'config',
  defaults: {
    name: { value: '' },
    path: {
      value: '',
      required: true,
      validate: parses((path) => readAddress(new Fields({ path }))),
    },
    baudRate: numberField('baudRate', LINK_RANGES.baudRate),
    protocol: { value: 'auto' },
    onClose: { value: 'idle' },
    bootDelay: numberField('bootDelay', LINK_RANGES.bootDelay),
    whiteLimit: numberField('whiteLimit', LINK_RANGES.whiteLimit),
    whiteRed: numberField('whiteRed', LINK_RANGES.whiteShare),
    whiteGreen: numberField('whiteGreen', LINK_RANGES.whiteShare),
    whiteBlue: numberField('whiteBlue', LINK_RANGES.whiteShare),
    boardStrip: { value: '' },
    boardLedCount: numberField('boardLedCount', BOARD_RANGES.boardLedCount),
    boardOrder: { value: '' },
    boardTimeout: numberField('boardTimeout', BOARD_RANGES.boardTimeout),
    boardScene: { value: '' },
    boardColor: { value: '', validate: parses(parseColor) },
    boardMaxCurrent: numberField('boardMaxCurrent', BOARD_RANGES.boardMaxCurrent),
    boardWiringTest: { value: '' },
    ...STAGE_DEFAULTS,
  },
  label(this: { name?: string; path?: string }) {
    return [this.name, shortPath(this.path)].find(Boolean) ?? 'Adalight';
  },
  oneditprepare() {
    prepareStageRows(this);
    prepareDialog(this);
    addColorPicker(control(this, 'boardColor'));
    hideWhatDoesNotApply(this);
    preparePortList(this);
    prepareFrameRate(this);
    prepareActions(this);
  },
});

function hideWhatDoesNotApply(node: EditorNode): void {
  watch(node, ['protocol', 'boardScene'], () => {
    const protocol = String(control(node, 'protocol').val());
    $('#glowline-adalight-white').toggle(!['ada', 'lbapa', 'tpm2'].includes(protocol));
    const scene = String(control(node, 'boardScene').val());
    control(node, 'boardColor')
      .closest('.form-row')
      .toggle(!['', 'off', 'picture'].includes(scene));
  });
}

/** A by-id path is longer than a node should be wide: keeps the maker's and product's names. */
function shortPath(path: unknown): string {
  if (isBlank(path)) return '';
  const name = /\/by-id\/(?:usb-)?(.*?)(?:-if\d+.*)?$/.exec(String(path))?.[1];
  return name?.replace(/_+/g, ' ').slice(0, 24) ?? String(path);
}
