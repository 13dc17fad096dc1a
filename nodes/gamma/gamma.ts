import type { NodeAPI } from 'node-red';
import { updateFromDecoded, updateParts } from '../../lib/frame/parse-update';
import { decodePayload, payloadOf } from '../../lib/frame/payload';
import type { Update } from '../../lib/frame/update';
import { Corrector } from '../../lib/gamma/corrector';
import { savedSettings, settingsIn, summaryOf } from '../../lib/gamma/settings';
import { defineNode, type Message } from '../shared/define-node';

export default function (RED: NodeAPI): void {
  defineNode(RED, 'gamma', ({ fields, showStatus }) => {
    const corrector = new Corrector(savedSettings(fields));
    /** The properties of the last picture's message, which go with it when it is sent again. */
    let envelope: Partial<Message> = {};

    return {
      onInput(message, send): void {
        const payload = decodePayload(payloadOf(message), message.frame);
        const changes = settingsIn(payload, message.topic);
        if (!changes) {
          const update = corrector.pass(updateFromDecoded(payload, message.frame));
          envelope = { ...message };
          send(carrying(message, update));
          return;
        }
        for (const update of corrector.change(changes)) {
          send(carrying({ ...envelope, _msgid: message._msgid }, update));
        }
        showStatus({ level: 'resting', text: summaryOf(corrector.settings) });
      },
    };
  });
}

function carrying(message: Message, update: Update): Message {
  const { payload, frame } = updateParts(update);
  message.payload = payload;
  if (frame) message.frame = frame;
  else delete message.frame;
  return message;
}
