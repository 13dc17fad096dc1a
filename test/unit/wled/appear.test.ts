import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { describe, test } from 'node:test';
import { setImmediate as turn } from 'node:timers/promises';
import { Fields } from '../../../lib/base/fields';
import { encodeDdp, encodeDrgb } from '../../../lib/index';
import { WledInput } from '../../../lib/wled/input/input';
import { readInputSettings } from '../../../lib/wled/input/settings';
import { ownLoopbackAddress } from '../../../sim/wled/virtual-wled';
import { FakeClock } from '../../support/fake-clock';
import { openUdp, pattern } from '../../support/udp';
import { until } from '../../support/until';

const HTTP_PORT = 18_080;
const PIXELS = pattern(10);
const [DDP] = encodeDdp(PIXELS, 3);

/** An input on a loopback address of its own and a fake clock, and a program that talks to it. */
async function appear(t, fields = {}, ready = /listening/) {
  const clock = new FakeClock();
  const { bind = ownLoopbackAddress() } = fields;
  const [updates, logs, statuses] = [[], [], []];
  const record = (text) => logs.push(text);
  const saved = new Fields({ bind, httpPort: HTTP_PORT, ...fields });
  const input = new WledInput(readInputSettings(saved), {
    ...{ id: 'in', name: 'TV', clock, stripLength: () => 150 },
    log: { log: record, warn: record, error: record },
    onUpdate: (update) => updates.push(update.frame?.data ?? update.kind),
    onStatus: ({ text }) => statuses.push(text),
  });
  t.after(() => input.close());
  const says = (text) => until(() => assert.match(statuses.at(-1) ?? '', text));
  await says(ready);
  const program = await openUdp(t);

  async function ask(method, path, body?, more = {}) {
    const sent = request({ host: bind, port: HTTP_PORT, method, path, agent: false, ...more });
    const [response] = await once(sent.end(body), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    return { status: response.statusCode, ...(text && JSON.parse(text)) };
  }
  return {
    ...{ clock, bind, updates, logs, says, program, ask },
    put: (state) => ask('PUT', '/json/state', JSON.stringify(state)),
    async show(packet, port) {
      const before = updates.length;
      await program.send(packet, port, bind);
      await until(() => updates.length > before);
    },
    /** Lets time pass, with turns of the event loop for the sockets. */
    async pass(seconds) {
      for (let second = 0; second < seconds; second++) {
        clock.advance(1000);
        await turn();
      }
    },
    async connection() {
      const socket = connect(HTTP_PORT, bind).on('error', () => undefined);
      t.after(() => socket.destroy());
      await once(socket.resume(), 'connect');
      return socket;
    },
  };
}

describe('what programs ask of a WLED', () => {
  test('Hyperion: /json/, live, DDP, and a still picture that stands until live ends', async (t) => {
    const r = await appear(t, { timeout: 1 });
    const { info, state } = await r.ask('GET', '/json/');
    assert.deepEqual([info.leds.count, info.liveseg, state.on], [150, undefined, true]);
    assert.match(info.ver, /^\d+\.\d+\.\d+$/);
    assert.equal((await r.put({ on: true, live: true, bri: 255 })).status, 200);
    await r.show(Buffer.from(DDP).fill(0x8b, 2, 3), 4048);
    await r.pass(100);
    assert.ok(r.updates.length > 200 && r.updates.every((data) => PIXELS.equals(data)));
    assert.notEqual(r.updates[0], r.updates[1], 'each message has a Buffer of its own');
    await r.put({ live: false, tt: 0, on: false });
    assert.equal(r.updates.at(-1), 'release');
    assert.deepEqual([r.clock.pendingTimers <= 1, r.logs], [true, []]);
  });

  for (const fields of [{ port: 21_000 }, { protocol: 'ddp', port: 4048 }, { protocol: 'raw' }]) {
    test(`HyperHDR: DRGB to udpport with ${JSON.stringify(fields)}, and a late last frame`, async (t) => {
      const r = await appear(t, fields);
      const { udpport } = (await r.ask('GET', '/json')).info;
      await r.put({ on: true, live: true });
      await r.show(encodeDrgb(PIXELS, 255), udpport);
      await r.put({ on: false, live: false });
      await r.program.send(encodeDrgb(Buffer.alloc(30), 255), udpport, r.bind);
      await r.program.send([], udpport, r.bind);
      await r.says(/1 malformed/);
      await r.pass(1);
      assert.deepEqual(r.updates, [PIXELS, 'release']);
    });
  }

  test('LedFx: info, cfg and nodes, then DDP that times out as usual', async (t) => {
    const r = await appear(t, { ledCount: 10 });
    const { brand, name, vid, mac, leds } = await r.ask('GET', '/json/info');
    assert.deepEqual([brand, name, leds], ['WLED', 'TV', { count: 10, rgbw: false }]);
    assert.ok(vid >= 2110060 && /^[\da-f]{12}$/.test(mac));
    for (const part of ['cfg', 'nodes', 'state', 'info/', 'si?x']) {
      assert.equal((await r.ask('GET', `/json/${part}`)).status, 200);
    }
    await r.show(DDP, 4048);
    await r.pass(3);
    assert.deepEqual(r.updates, [PIXELS, 'release']);
  });
});

describe('a hold', () => {
  test('ends when the program that holds it has ended', async (t) => {
    const r = await appear(t);
    await r.put({ live: true });
    await r.show(DDP, 4048);
    await r.pass(100);
    assert.deepEqual(r.updates.at(-1), PIXELS);
    await r.program.close();
    await r.pass(65);
    assert.equal(r.updates.at(-1), 'release');
  });

  test("is not for another sender's frames", async (t) => {
    const r = await appear(t);
    await r.ask('POST', '/json/state/', '{"live":true}', { localAddress: '127.0.0.2' });
    await r.show(DDP, 4048);
    await r.pass(3);
    assert.deepEqual(r.updates, [PIXELS, 'release']);
  });
});

describe('the web server', () => {
  test('is off by default, and DDP with it', async (t) => {
    const r = await appear(t, { httpPort: '' });
    await assert.rejects(r.ask('GET', '/json'), /ECONNREFUSED/);
    await openUdp(t, r.bind, 4048);
  });

  test('obeys bind and senders', async (t) => {
    const r = await appear(t, { senders: '127.0.0.2' });
    const listed = { localAddress: '127.0.0.2' };
    await assert.rejects(r.put({ live: true }));
    await r.says(/1 unlisted/);
    assert.equal((await r.ask('GET', '/json', '', listed)).status, 200);
    // The port is free on other addresses.
    await appear(t);
  });

  test('refuses what is wrong or too long, and goes on', async (t) => {
    const r = await appear(t);
    const long = JSON.stringify({ live: false, padding: 'x'.repeat(17_000) });
    await r.put({ live: true });
    await r.show(DDP, 4048);
    for (const [status, ...asked] of [
      [400, 'PUT', '/json/state', '{"live":'],
      [400, 'PUT', '/json/state', '[]'],
      [404, 'GET', '/'],
      [404, 'DELETE', '/json/state'],
      [413, 'PUT', '/json/state', long],
      [413, 'PUT', '/json/state', long, { headers: { 'transfer-encoding': 'chunked' } }],
      [431, 'GET', '/json', '', { headers: { padding: 'x'.repeat(9000) } }],
    ]) {
      assert.equal((await r.ask(...asked)).status, status);
    }
    assert.deepEqual([r.updates, r.logs], [[PIXELS], []]);
  });

  test('keeps 32 connections for 5 seconds, and idle ones lock nobody out', async (t) => {
    const r = await appear(t);
    const idle = [];
    while (idle.length < 40) idle.push(await r.connection());
    idle.at(-1).write('PUT /json/state HTTP/1.1\r\nhost: x\r\ncontent-length: 9\r\n\r\n{');
    assert.equal((await r.ask('GET', '/json')).status, 200);
    const open = () => idle.filter((socket) => !socket.destroyed).length;
    await until(() => assert.equal(open(), 31));
    await r.pass(5);
    await until(() => open() === 0);
  });

  test('waits for a port that is in use', async (t) => {
    const bind = ownLoopbackAddress();
    const other = createServer().listen(HTTP_PORT, bind);
    await once(other, 'listening');
    const r = await appear(t, { bind }, /HTTP port 18080 is in use/);
    await once(other.close(), 'close');
    await r.pass(2);
    await r.says(/listening as a WLED/);
    assert.equal(r.logs.length, 1);
  });
});
