import type { NodeAPI } from 'node-red';
import { updateParts } from '../../lib/frame/parse-update';
import { Listener } from '../../lib/wled/input/listener';
import { Receiver } from '../../lib/wled/input/receiver';
import { readInputSettings } from '../../lib/wled/input/settings';
import { defineNode } from '../shared/define-node';

export default function (RED: NodeAPI): void {
  defineNode(RED, 'wled-udp-in', ({ node, fields, clock, showStatus }) => {
    const settings = readInputSettings(fields);
    const onStatusChange = (): void => showStatus(listener.trouble ?? receiver.status);
    const receiver = new Receiver(settings, {
      clock,
      log: node,
      onUpdate: (update, ip): void => node.send({ ...updateParts(update), ip }),
      onStatusChange,
    });
    const listener = new Listener({
      bind: settings.bind,
      port: settings.port,
      clock,
      log: node,
      onDatagram: (datagram, sender): void => receiver.receive(datagram, sender),
      onStatusChange,
    });
    return {
      onClose(): Promise<void> {
        receiver.close();
        return listener.close();
      },
    };
  });
}
