// Each protocol from its saved field to the far end. The formats themselves are in test/unit.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { after, before, describe, test } from 'node:test';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { probe, startNodeRed } from '../support/node-red';
import { openUdp, pattern } from '../support/udp';
import { until } from '../support/until';

let red;
before(async () => (red = await startNodeRed()));
after(() => red.stop());

describe('wled-udp-out', () => {
  // Those that can split a frame get one of several packets.
  for (const [protocol, ledCount, channels, listener, firstByte] of [
    ['warls', 256, 3, 'sync', 1],
    ['drgb', 486, 3, 'sync', 2],
    ['drgbw', 364, 4, 'sync', 3],
    ['dnrgb', 1000, 3, 'sync', 4],
    ['dnrgbw', 1000, 4, 'sync', 5],
    ['ddp', 1000, 4, 'ddp', 0x40],
    ['raw', 486, 3, 'raw', pattern(1)[0]],
    ['tpm2net', 1000, 3, 'sync2', 0x9c],
    ['e131', 1000, 3, 'dmx', 0],
    ['artnet', 1000, 3, 'dmx', 'A'.charCodeAt(0)],
  ]) {
    test(`${protocol} shows ${ledCount} LEDs, and hands the strip back`, async (t) => {
      // With no timeout at either end, only the release can end the stream.
      const options = { fixedPorts: true, ledCount, rgbw: channels === 4, timeout: 65_000 };
      const wled = await startVirtualWled(options);
      t.after(async () => {
        await red.deploy([]);
        await wled.close();
      });
      const firstPacket = once(wled, 'packet');
      const { host, ports } = wled;
      await red.deploy([
        { id: 'wled', type: 'wled-device', host, httpPort: ports.http, protocol, timeout: 255 },
        { id: 'out', type: 'wled-udp-out', device: 'wled' },
      ]);

      const payload = pattern(ledCount, channels);
      assert.ifError(await red.send('out', { payload, frame: { channels } }));
      await until(() => wled.pixels.equals(payload));
      const [packet, port] = await firstPacket;
      assert.deepEqual([port, packet[0]], [listener, firstByte]);
      await red.send('out', { payload: 'release' });
      await until(() => wled.live === undefined);
    });
  }
});

describe('adalight-out', () => {
  const calibration = { whiteLimit: '50', whiteRed: '160', whiteGreen: '170', whiteBlue: '180' };

  for (const [name, fields, frame] of [
    ['Ada', { protocol: 'ada' }, '416461 000154 010203040506'],
    ['AWA', { protocol: 'awa' }, '417761 000154 010203040506 153810'],
    [
      'AWA with calibration',
      { protocol: 'awa', ...calibration },
      '417741 000154 010203040506 80a0aab4 957a9e',
    ],
    ['LBAPA', { protocol: 'lbapa' }, '416461 000257 00000000 ff010203 ff040506 00000000'],
    ['TPM2', { protocol: 'tpm2' }, 'c9da 0006 010203040506 36'],
  ]) {
    test(`${name} reaches a serial server`, async (t) => {
      let received = '';
      const server = createServer((host) =>
        host.on('data', (bytes) => (received += bytes.toString('hex'))),
      );
      await once(server.listen(0, '127.0.0.1'), 'listening');
      t.after(async () => {
        await red.deploy([]);
        server.close();
      });
      const path = `tcp://127.0.0.1:${server.address().port}`;
      await red.deploy([
        { id: 'board', type: 'adalight-device', path, bootDelay: 0, ...fields },
        { id: 'out', type: 'adalight-out', device: 'board' },
      ]);
      await red.send('out', { payload: [1, 2, 3, 4, 5, 6] });
      await until(() => assert.match(received, new RegExp(`^(${frame.replaceAll(' ', '')})+$`)));
    });
  }
});

describe('wled-udp-in', () => {
  for (const [name, protocol, packets] of [
    ['DDP', 'ddp', ['40010b01 00000000 0003 010203', '41010b01 00000003 0003 040506']],
    ['TPM2.NET', 'wled', ['9cda 0003 0102 010203 36', '9cda 0003 0202 040506 36']],
  ]) {
    test(`${name} in two packets becomes one frame`, async (t) => {
      const [sender, spare] = [await openUdp(t), await openUdp(t)];
      const { port } = spare;
      await spare.close();
      await red.deploy([
        { id: 'in', type: 'wled-udp-in', bind: '127.0.0.1', port, protocol, wires: [['seen']] },
        probe('seen'),
      ]);
      await until(() => assert.match(red.status('in').text, /listening/));
      for (const hex of packets)
        await sender.send(Buffer.from(hex.replaceAll(' ', ''), 'hex'), port);
      const frames = () => red.received('seen').map(({ payload }) => payload.toString('hex'));
      await until(() => frames().includes('010203040506'));
    });
  }
});
