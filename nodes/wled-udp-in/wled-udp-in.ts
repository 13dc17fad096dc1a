import type { NodeAPI } from 'node-red';
import { WledInput } from '../../lib/wled/input/input';
import type { LiveHold } from '../../lib/wled/input/receiver';
import { readInputSettings } from '../../lib/wled/input/settings';
import { defineNode } from '../shared/define-node';

export default function (RED: NodeAPI): void {
  // A sender says `live` once and sends a still picture once, so both must outlast a deploy.
  const holds = new Map<string, LiveHold | undefined>();

  defineNode(RED, 'wled-udp-in', ({ node, fields, clock, showStatus, openSource }) => {
    const hold = holds.get(node.id);
    holds.delete(node.id);
    const settings = readInputSettings(fields);
    const source = openSource({});
    let isHandingOver = false;
    const input = new WledInput(settings, {
      id: node.id,
      name: fields.text('name') ?? 'Node-RED',
      clock,
      log: node,
      hold,
      stripLength: (): number => source.layout.areas.length,
      onUpdate(update, ip): void {
        if (!isHandingOver) node.send({ ...source.messageParts(update), ip });
      },
      onStatus: showStatus,
    });
    return {
      onClose(isRemoved): Promise<void> {
        if (!isRemoved) holds.set(node.id, input.hold);
        // The restarted node goes on with a held picture, so a release would only make it blink.
        isHandingOver = holds.get(node.id)?.shown !== undefined;
        return input.close();
      },
    };
  });
}
