import type { NodeAPI } from 'node-red';
import { MusicSource } from '../../lib/music/music-source';
import { MUSIC_FIELDS } from '../../lib/music/settings';
import { defineNode } from '../shared/define-node';

export default function (RED: NodeAPI): void {
  defineNode(RED, 'led-music', ({ node, fields, clock, showStatus }) => {
    const { pulse, ...settings } = fields.readAll(MUSIC_FIELDS);
    const source = new MusicSource(settings, clock, {
      send: (measures, packet): void =>
        node.send([{ payload: measures, pulse }, packet ? { payload: packet } : null]),
      showStatus,
    });
    return {
      onInput: ({ payload }): void => source.receive(payload),
      onClose: (): void => source.close(),
    };
  });
}
