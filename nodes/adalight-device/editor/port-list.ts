import type { PortInfo } from '../../../lib/adalight/port/list';
import { messageOf } from '../../../lib/base/errors';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, type EditorNode } from '../../shared/editor/dialog';

/** The USB chip of a clone is also that of many a Zigbee stick, so a clone needs a click. */
const SURELY_A_BOARD = /arduino|glowline/i;
const OURS = /glowline/i;

/** Lists the serial ports under the port's field: on request, and at once if that is empty. */
export function preparePortList(node: EditorNode, askBoard: () => void): void {
  const path = control(node, 'path');
  const list = $('#glowline-adalight-ports');

  const choose = (port: PortInfo, mayOpen: boolean): void => {
    path.val(port.stablePath).trigger('change');
    list.empty();
    if (mayOpen) askBoard();
  };

  const entryFor = (port: PortInfo): JQuery =>
    $('<button type="button" class="red-ui-button">')
      .text(port.description ? `${port.path}: ${port.description}` : port.path)
      .on('click', () => choose(port, true));

  const offer = (ports: PortInfo[]): void => {
    const boards = ports.filter(({ description }) => SURELY_A_BOARD.test(description));
    // An Arduino may be busy with another job, which opening its port would disturb.
    if (!path.val() && boards.length === 1) choose(boards[0], OURS.test(boards[0].description));
    else
      list.text(node._(ports.length > 0 ? 'port.choose' : 'port.none')).append(ports.map(entryFor));
  };

  const search = (): void => {
    adminRequest<PortInfo[]>('get', 'adalight/ports').then(offer, (error: unknown) =>
      list.text(messageOf(error)),
    );
  };

  $('#glowline-adalight-search').on('click', search);
  path.on('input', () => list.empty());
  if (!path.val()) search();
}
