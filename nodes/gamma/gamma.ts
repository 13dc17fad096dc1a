import type { Node, NodeAPI } from 'node-red';
import { updateFromDecoded, updateParts } from '../../lib/frame/parse-update';
import { decodePayload, payloadOf } from '../../lib/frame/payload';
import type { Update } from '../../lib/frame/update';
import { Corrector } from '../../lib/gamma/corrector';
import { withExactPicture } from '../../lib/frame/exact-picture';
import { settingsIn } from '../../lib/gamma/setting-message';
import { savedSettings, summaryOf } from '../../lib/gamma/settings';
import { type Stamp, stampIn } from '../../lib/source/stamp';
import { defineNode, type Message } from '../shared/define-node';
import { isConduit, nodesBehind } from '../shared/wiring';

const TAKE_16_BITS = ['adalight-out', 'wled-udp-out', 'led-preview'];

export default function (RED: NodeAPI): void {
  defineNode(RED, 'gamma', ({ node, fields, showStatus, openReceiver }) => {
    const corrector = new Corrector(savedSettings(fields));
    const receiver = openReceiver();
    receiver.sourceLost.subscribe(() => corrector.pass({ kind: 'release' }));
    /** The last picture's message, whose properties go with it when it is sent again. */
    let envelope: Partial<Message> = {};

    return {
      onInput(message, send): void {
        corrector.mayBeDeep ??= feedsOnlyOutputs(node);
        const payload = decodePayload(payloadOf(message), message.frame);
        const changes = settingsIn(payload, message.topic);
        if (!changes) {
          const update = withExactPicture(updateFromDecoded(payload, message.frame), message.frame);
          const origin = receiver.meet(update, message.frame);
          // A repeat that is no news here may be news to an output that has restarted.
          const corrected = origin ? corrector.pass(update) : corrector.correct(update);
          if (origin) [receiver.origin, envelope] = [origin, { ...message }];
          send(carrying(message, corrected, stampIn(message.frame)));
          return;
        }
        const { source, leds } = stampIn(envelope.frame) ?? {};
        const stamp = source === undefined ? undefined : { source, leds };
        for (const update of corrector.change(changes)) {
          send(carrying({ ...envelope, _msgid: message._msgid }, update, stamp));
        }
        showStatus({ level: 'resting', text: summaryOf(corrector.settings) });
      },
      onDeployed(): void {
        corrector.mayBeDeep = feedsOnlyOutputs(node);
      },
    };
  });
}

function feedsOnlyOutputs(node: Node): boolean {
  // A link node with no wire may be the way back from a link call.
  const ends = nodesBehind(node, isConduit).filter(
    (next) => !isConduit(next) || nodesBehind(next, () => false).length === 0,
  );
  return ends.length > 0 && ends.every(({ type }) => TAKE_16_BITS.includes(type));
}

function carrying(message: Message, update: Update, stamp: Stamp | undefined): Message {
  const { payload, frame } = updateParts(update);
  message.payload = payload;
  if (frame) message.frame = Object.assign(frame, stamp);
  else delete message.frame;
  return message;
}
