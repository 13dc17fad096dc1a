import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { probe, startNodeRed } from '../support/node-red';
import { openUdp } from '../support/udp';
import { until } from '../support/until';
import { tone, wav } from '../unit/music/sound';

const TONE = wav(tone(1000), 120, { sampleRate: 8000, channels: 1 });
const SEVENTH_BAND = /^(000000){7}(?!000000).{6}(000000){8}$/;

let red;
before(async () => (red = await startNodeRed()));
after(() => red.stop());

const shown = () => red.received('out').at(-1).payload.toString('hex');
const EFFECT_AND_LAMP = [
  { id: 'effect', type: 'effect-generator', effect: 'spectrum', count: 16, wires: [['lamp']] },
  { id: 'lamp', type: 'idle-color', color: 'lime', fade: 0, timeout: 600, wires: [['out']] },
  probe('out'),
];

test('a WAV file lights the strip and is sent to WLED, and then the lamp returns', async (t) => {
  const wled = await openUdp(t);
  const filename = path.join(red.userDir, 'tone.wav');
  writeFileSync(filename, TONE);
  await red.deploy([
    { id: 'file', type: 'file in', filename, filenameType: 'str', format: '', wires: [['music']] },
    { id: 'music', type: 'led-music', wires: [['effect'], ['udp']] },
    { id: 'udp', type: 'udp out', addr: '127.0.0.1', port: wled.port, multicast: 'false' },
    ...EFFECT_AND_LAMP,
  ]);
  await red.send('file', {});
  await until(() => assert.match(shown(), SEVENTH_BAND));
  await until(() => assert.equal(wled.received.at(-1)[18 + 7], 254));
  await until(() => assert.match(red.status('music').text, /100%/));
  await red.send('music', { payload: 'stop' });
  await until(() => assert.match(shown(), /^(00ff00)+$/));
  assert.deepEqual([wled.received.at(-1)[18 + 7], red.complaints()], [0, []]);
});

test("a WLED's packets light the strip", async () => {
  await red.deploy([{ id: 'music', type: 'led-music', wires: [['effect']] }, ...EFFECT_AND_LAMP]);
  const packet = Buffer.alloc(44);
  packet.write('00002');
  packet.writeFloatLE(200, 8);
  packet[18 + 7] = 254;
  await until(async () => {
    await red.send('music', { payload: packet });
    assert.match(shown(), SEVENTH_BAND);
  });
});
