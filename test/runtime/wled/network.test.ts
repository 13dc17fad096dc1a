import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { after, before, test } from 'node:test';
import dmxnet from 'dmxnet';
import createMdns from 'multicast-dns';
import { Receiver } from 'sacn';
import { systemClock } from '../../../lib/base/clock';
import { findDevices } from '../../../lib/wled/discovery';
import { SenderWatch } from '../../../lib/wled/input/sender-watch';
import { announce } from '../../../sim/wled/announce';
import { startVirtualWled } from '../../../sim/wled/virtual-wled';
import { FakeClock } from '../../support/fake-clock';
import { startNodeRed } from '../../support/node-red';
import { inOwnNetwork, LAN } from '../../support/own-network';
import { pattern } from '../../support/udp';
import { until } from '../../support/until';

inOwnNetwork(__filename, () => {
  let red;
  before(async () => (red = await startNodeRed()));
  after(() => red.stop());

  async function stream(t, fields, pixels) {
    t.after(() => red.deploy([]));
    await red.deploy([
      { id: 'device', type: 'wled-device', ...fields },
      { id: 'out', type: 'wled-udp-out', device: 'device' },
    ]);
    assert.ifError(await red.send('out', { payload: pixels }));
  }

  async function device(t, options) {
    const wled = await startVirtualWled({ fixedPorts: true, ...options });
    t.after(() => wled.close());
    return wled;
  }

  const PIXELS = pattern(60);
  const shows = (wled) => until(() => wled.pixels.equals(PIXELS));
  const says = (text) => until(() => assert.match(red.status('out').text ?? '', text));

  test('a .local name is all that is needed, and is followed to a new address', async (t) => {
    const wled = await device(t, { ports: { http: 80 } });
    const { host, close } = await announce(wled);
    t.after(close);
    await stream(t, { host }, PIXELS);
    await shows(wled);
    await wled.reboot(LAN.address);
    await shows(wled);
  });

  for (const [host, listening] of [
    ['[::1]', '::1'],
    ['localhost', '127.0.0.1'],
  ]) {
    test(`${host} works`, async (t) => {
      const wled = await device(t, { host: listening, ports: { http: 80 } });
      await stream(t, { host }, PIXELS);
      await shows(wled);
      await says(/^streaming DRGB$/);
    });
  }

  test('a broadcast address gets frames, and no HTTP', async (t) => {
    const wled = await device(t, { host: '0.0.0.0', ports: { http: 80 } });
    const requests = [];
    wled.on('request', (request) => requests.push(request));
    await stream(t, { host: LAN.broadcast }, PIXELS);
    await shows(wled);
    await says(/broadcast/);
    assert.deepEqual([requests, red.complaints()], [[], []]);
  });

  test('a network that comes up after Node-RED is used', async (t) => {
    const host = '198.51.100.7';
    await stream(t, { host }, PIXELS);
    await says(/unreachable/);
    execFileSync('ip', ['address', 'add', `${host}/24`, 'dev', 'lo']);
    await shows(await device(t, { host }));
    assert.equal(red.complaints().length, 1);
  });

  test('an input announces itself only if asked to, and withdraws when it stops', async (t) => {
    const mdns = createMdns();
    t.after(() => mdns.destroy());
    const lifetimes = [];
    mdns.on('response', ({ answers }) => lifetimes.push(answers[0].ttl));
    await once(mdns, 'ready');
    const input = { id: 'out', type: 'wled-udp-in', name: 'TV', httpPort: 8080, ledCount: 90 };
    await red.deploy([input]);
    await says(/listening/);
    await red.deploy([{ ...input, announce: true }]);
    await until(() => assert.deepEqual(lifetimes, [120]));

    const [{ host, ...found }] = await findDevices(systemClock(assert.ifError));
    assert.match(host, /^glowline-[\da-f]{6}\.local$/);
    assert.deepEqual(found, { address: LAN.address, httpPort: 8080, name: 'TV', ledCount: 90 });
    await red.deploy([]);
    await until(() => lifetimes.at(-1) === 0);
  });

  test('a silent sender to whom no way leads is gone', async (t) => {
    const [clock, onGone] = [new FakeClock(), t.mock.fn()];
    const watch = new SenderWatch(clock, onGone);
    t.after(() => watch.stop());
    execFileSync('ip', ['route', 'add', 'unreachable', '203.0.113.7']);
    watch.heard({ address: '203.0.113.7', port: 50_000 });
    await until(() => {
      clock.advance(30_000);
      return onGone.mock.callCount() > 0;
    });
  });

  // Both packages listen on every interface, and dmxnet broadcasts.
  const LONG = pattern(401);

  test('the sacn package reads our E1.31', async (t) => {
    const receiver = new Receiver({ universes: [300, 301, 302] });
    t.after(() => receiver.close());
    const [universes, faults] = [[], []];
    receiver.on('packet', (packet) => (universes[packet.universe - 300] = packet));
    for (const event of ['PacketCorruption', 'PacketOutOfOrder', 'error']) {
      receiver.on(event, (fault) => faults.push(fault));
    }
    await stream(t, { host: '127.0.0.1', protocol: 'e131', universe: 300 }, LONG);
    await until(() =>
      assert.deepEqual(Buffer.concat(universes.map((one) => one.payloadAsBuffer)), LONG),
    );
    assert.deepEqual(
      [universes[0].sourceName, universes[0].priority, faults],
      ['Glowline', 100, []],
    );
  });

  test('the dmxnet package reads our Art-Net', async (t) => {
    // It starts a timer that cannot be stopped.
    const interval = t.mock.method(globalThis, 'setInterval', () => undefined);
    const node = new dmxnet.dmxnet({ log: { silent: true } });
    interval.mock.restore();
    t.after(() => [node.listener4, node.socket].forEach((socket) => socket.close()));
    await once(node.socket, 'listening');
    const universes = [];
    for (const index of [0, 1, 2]) {
      const receiver = node.newReceiver({ net: 1, subnet: 2, universe: 3 + index });
      receiver.on('data', (channels) => (universes[index] = channels));
    }
    await stream(t, { host: '127.0.0.1', protocol: 'artnet', universe: 0x123 }, LONG);
    await until(() => assert.deepEqual(universes.flat(), [...LONG, 0]));
  });
});
