import type { PortInfo } from '../../../lib/adalight/port/list';
import { messageOf } from '../../../lib/base/errors';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, type EditorNode } from '../../shared/editor/dialog';

/** Lists the serial ports under the port's field: on request, and at once if that is empty. */
export function preparePortList(node: EditorNode): void {
  const path = control(node, 'path');
  const list = $('#glowline-adalight-ports');

  const entryFor = (port: PortInfo): JQuery =>
    $('<button type="button" class="red-ui-button">')
      .text(port.description ? `${port.path}: ${port.description}` : port.path)
      .on('click', () => {
        path.val(port.stablePath).trigger('change');
        list.empty();
      });

  const search = (): void => {
    adminRequest<PortInfo[]>('get', 'adalight/ports').then(
      (ports) =>
        list
          .text(node._(ports.length > 0 ? 'port.choose' : 'port.none'))
          .append(ports.map(entryFor)),
      (error: unknown) => list.text(messageOf(error)),
    );
  };

  $('#glowline-adalight-search').on('click', search);
  path.on('input', () => list.empty());
  if (!path.val()) search();
}
