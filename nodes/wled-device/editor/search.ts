import { messageOf } from '../../../lib/base/errors';
import type { FoundDevice } from '../../../lib/wled/findings';
import { adminRequest } from '../../shared/editor/admin-request';
import { control, type EditorNode } from '../../shared/editor/dialog';
import { problem } from './findings';

/** Searches on a click only, since it sends to the whole network. */
export function offerSearch(node: EditorNode): void {
  const button = $('#glowline-wled-search');
  const list = $('#glowline-wled-found');

  const choose = ({ host, httpPort, name }: FoundDevice): void => {
    list.empty();
    if (name && !control(node, 'name').val()) control(node, 'name').val(name);
    control(node, 'httpPort').val(httpPort === 80 ? '' : httpPort);
    // The name, not the address: it holds when the router hands out another.
    control(node, 'host').val(host).trigger('change');
  };
  const entryFor = (device: FoundDevice): JQuery => {
    const { name, host, address, ledCount } = device;
    const size = ledCount && node._('wled.ledTotal', { leds: ledCount });
    return $('<button type="button" class="red-ui-button">')
      .text([name || host, address, size].filter(Boolean).join(' · '))
      .on('click', () => choose(device));
  };

  button.on('click', () => {
    button.prop('disabled', true);
    list.text(node._('wled.searching'));
    void adminRequest<FoundDevice[]>('post', 'wled/search')
      .then((found) =>
        list
          .text(node._(found.length > 0 ? 'wled.choose' : 'wled.noneFound'))
          .append(found.map(entryFor)),
      )
      .catch((error: unknown) => list.empty().append(problem(messageOf(error))))
      .finally(() => button.prop('disabled', false));
  });
}
