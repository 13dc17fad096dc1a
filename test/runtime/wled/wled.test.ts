import assert from 'node:assert/strict';
import { after, before, describe, test } from 'node:test';
import { encodeDdp } from '../../../lib/wled/encode/ddp';
import { encodeDnrgb } from '../../../lib/wled/encode/realtime';
import { ownLoopbackAddress, startVirtualWled } from '../../../sim/wled/virtual-wled';
import { probe, startNodeRed } from '../../support/node-red';
import { openUdp, pattern } from '../../support/udp';
import { until } from '../../support/until';

let red;
before(async () => (red = await startNodeRed()));
after(() => red.stop());

/** A virtual WLED, with the fields and nodes that drive it. */
async function strip(t, options = {}, more = {}) {
  const wled = await startVirtualWled(options);
  t.after(async () => {
    await red.deploy([]);
    await wled.close();
  });
  const fields = { host: wled.host, httpPort: wled.ports.http, ...more };
  if (!options.fixedPorts) fields.port = wled.ports.sync;
  const nodes = [
    { id: 'device', type: 'wled-device', ...fields },
    { id: 'out', type: 'wled-udp-out', device: 'device' },
  ];
  return { wled, fields, nodes };
}

const says = (id, text) => until(() => assert.match(red.status(id).text ?? '', text));

describe('wled-udp-out', () => {
  test('fills a long strip with one colour, and hands it back on a redeploy', async (t) => {
    const { wled, nodes } = await strip(
      t,
      { fixedPorts: true, ledCount: 1000 },
      { brightness: '100', timeout: 255 },
    );
    await red.deploy(nodes);
    await says('out', /ready, 1000 LEDs/);
    await red.send('out', { payload: '#010203' });
    await until(() => Buffer.alloc(3000, Buffer.of(1, 2, 3)).equals(wled.light));
    await says('out', /streaming DDP/);
    assert.deepEqual(red.complaints(), []);
    await red.deploy([]);
    assert.equal(wled.state.bri, 128);
    await until(() => wled.live === undefined);
  });

  test('shows its rate, an override and an outage, and recovers', async (t) => {
    const { wled, nodes } = await strip(t);
    await red.deploy(nodes);
    const source = setInterval(() => red.send('out', { payload: pattern(60) }), 25);
    t.after(() => clearInterval(source));
    await says('out', /^streaming DRGB, \d+ fps$/);
    wled.command({ lor: 2 });
    await says('out', /overridden/);
    await wled.powerOff();
    await says('out', /unreachable/);
    clearInterval(source);
    await wled.powerOn();
    await until(() => wled.pixels.equals(pattern(60)));
    assert.equal(red.complaints().length, 1);
  });

  test('takes commands, and refuses what is wrong without losing the picture', async (t) => {
    const { wled, nodes } = await strip(t);
    await red.deploy(nodes);
    await red.send('out', { payload: pattern(60) });
    assert.ifError(await red.send('out', { payload: { brightness: 20 } }));
    await until(() => wled.state.bri === 51);
    assert.match(String(await red.send('out', { payload: { brightness: 200 } })), /0 to 100/);
    await until(() => wled.pixels.equals(pattern(60)));
  });

  test('says so if two device nodes stream to one WLED, but not across a redeploy', async (t) => {
    const { wled, nodes, fields } = await strip(t);
    const twin = [
      { id: 'twin', type: 'wled-device', ...fields, host: `::ffff:${wled.host}` },
      { id: 'other', type: 'wled-udp-out', device: 'twin' },
    ];
    for (const round of [1, 2]) {
      await red.deploy([...nodes, ...twin]);
      await red.send('out', { payload: pattern(60, 3, round) });
      await until(() => wled.pixels.equals(pattern(60, 3, round)));
    }
    assert.deepEqual(red.complaints(), []);
    await red.send('other', { payload: 'red' });
    for (const id of ['out', 'other']) await says(id, /another wled-device/);
    await red.deploy(nodes, 'nodes');
    await says('out', /^streaming/);
    assert.equal(red.complaints().length, 2);
  });

  test('names a protocol that fits a frame which the forced one cannot carry', async (t) => {
    const { nodes } = await strip(t, { http: 'reset' }, { protocol: 'drgb' });
    await red.deploy(nodes);
    assert.match(String(await red.send('out', { payload: pattern(491) })), /491 LEDs.*DDP fits/);
  });

  test('says what is wrong with its device', async (t) => {
    const { nodes } = await strip(t, {}, { host: 'two words' });
    await red.deploy(nodes);
    assert.match(String(await red.send('out', { payload: 'red' })), /"host" is "two words"/);
  });
});

describe("the dialog's routes", () => {
  async function post(path, body) {
    const response = await fetch(new URL(`glowline/wled/${path}`, red.url), {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    return { status: response.status, ...(await response.json()) };
  }

  test('tell what a device is before any deploy', async (t) => {
    const { wled, fields } = await strip(
      t,
      { ledCount: 500, rgbw: true, offset: 2 },
      { protocol: 'drgbw' },
    );
    const { info, advice } = await post('probe', fields);
    assert.deepEqual([info.ledCount, info.rgbw, info.version], [500, true, '16.0.1']);
    assert.match(advice.join('|'), /too many for DRGBW.*\|.*offset of 2/);
    assert.match((await post('test-pattern', fields)).error, /too many for DRGBW/);
    wled.http = 'html';
    assert.equal((await post('probe', fields)).kind, 'silent');
    assert.equal((await post('probe', { host: [] })).status, 400);
  });

  test('show the test pattern with unsaved settings, in place of the running flow', async (t) => {
    const { wled, fields, nodes } = await strip(t);
    await red.deploy(nodes);
    await red.send('out', { payload: pattern(60) });
    await until(() => wled.pixels.equals(pattern(60)));

    await post('test-pattern', { ...fields, id: 'device', colorOrder: 'GRB' });
    await until(() => assert.deepEqual(wled.pixel(0), [0, 96, 0]));
    const shown = [];
    wled.on('frame', (pixels) => shown.push(pixels));
    await red.send('out', { payload: pattern(60, 3, 1) });
    await until(() => shown.length > 0);
    assert.equal(shown[0][1], 96);

    await post('test-pattern/stop', {});
    await until(() => wled.pixels.equals(pattern(60, 3, 1)));
  });
});

describe('wled-udp-in', () => {
  const input = (port, more = {}) => ({
    id: 'in',
    type: 'wled-udp-in',
    bind: '127.0.0.1',
    port,
    ...more,
  });

  test('waits for a busy port, then passes a split frame on to a strip, and its end', async (t) => {
    const { wled, nodes } = await strip(t, { ledCount: 600 });
    const [sender, squatter] = [await openUdp(t), await openUdp(t)];
    const { port } = squatter;
    const flow = [...nodes, input(port, { wires: [['out', 'seen']] }), probe('seen')];
    await red.deploy(flow);
    await says('in', /is in use/);
    await squatter.close();
    await says('in', /listening/);
    assert.equal(red.complaints().length, 1);

    await red.deploy(flow);
    await says('in', /listening/);
    await Promise.all(encodeDnrgb(pattern(600), 255).map((packet) => sender.send(packet, port)));
    await until(() => wled.pixels.equals(pattern(600)));
    const { payload, frame, ip } = red.received('seen').at(-1);
    assert.deepEqual(
      [payload, frame, ip],
      [pattern(600), { channels: 3, depth: 8, fill: false, source: frame.source }, '127.0.0.1'],
    );
    await sender.send([2, 0], port);
    await until(() => wled.live === undefined);
    assert.deepEqual(red.complaints(), []);
  });

  test("appears as a WLED of the strip's length, whose still picture keeps the lamp away", async (t) => {
    const { wled, nodes } = await strip(t, { ledCount: 150 });
    const [sender, bind] = [await openUdp(t), ownLoopbackAddress()];
    const url = `http://${bind}:18080/json`;
    const setLive = (live) =>
      fetch(`${url}/state`, { method: 'PUT', body: JSON.stringify({ live }) });
    const lamp = { color: '#0000ff', timeout: 1.8, fade: 0, liveFade: 0, wires: [['out'], []] };
    const flow = [
      ...nodes,
      input(21324, { bind, httpPort: 18080, wires: [['lamp', 'seen']] }),
      { id: 'lamp', type: 'idle-color', ...lamp },
      probe('seen'),
    ];
    await red.deploy(flow);
    await says('in', /listening as a WLED/);
    await until(async () => (await (await fetch(url)).json()).info.leds.count === 150);
    await setLive(true);
    await sender.send(encodeDdp(pattern(150), 3)[0], 4048, bind);
    await until(() => wled.pixels.equals(pattern(150)));

    const shown = new Set();
    wled.on('frame', (pixels) => shown.add(pixels.toString('hex')));
    const edited = flow.map((node) => (node.id === 'in' ? { ...node, name: 'TV' } : node));
    await red.deploy(edited, 'nodes');
    const { length } = red.received('seen');
    await until(() => red.received('seen').length > length + 5);
    assert.deepEqual([...shown], [pattern(150).toString('hex')]);
    await setLive(false);
    await until(() => red.received('seen').at(-1).payload === 'release');
    await until(() => assert.deepEqual(wled.pixel(149), [0, 0, 255]));
    assert.deepEqual(red.complaints(), []);
  });

  test('loses its layer when it is unwired', async (t) => {
    const { wled, nodes } = await strip(t);
    const [sender, bind] = [await openUdp(t), ownLoopbackAddress()];
    await red.deploy([...nodes, input(21324, { bind, wires: [['out']] })]);
    await says('in', /listening/);
    await sender.send([2, 255, ...pattern(60)], 21324, bind);
    await until(() => wled.pixels.equals(pattern(60)));
    await red.deploy([...nodes, input(21324, { bind, wires: [[]] })], 'nodes');
    await until(() => wled.live === undefined);
  });

  test('counts what is malformed or from an unlisted sender', async (t) => {
    const [listed, stranger, spare] = [
      await openUdp(t),
      await openUdp(t, '127.0.0.2'),
      await openUdp(t),
    ];
    const { port } = spare;
    await spare.close();
    await red.deploy([
      input(port, { protocol: 'raw', senders: '127.0.0.1', timeout: 0, wires: [['seen']] }),
      probe('seen'),
    ]);
    await says('in', /listening/);
    await stranger.send([9, 9, 9], port, '127.0.0.1');
    for (const bytes of [[1], [1, 2], [1, 2, 3]]) await listed.send(bytes, port);
    await says('in', /1 LEDs from 127\.0\.0\.1, 2 malformed, 1 unlisted/);
    await until(() =>
      assert.deepEqual(
        red.received('seen').map(({ payload }) => [...payload]),
        [[1, 2, 3]],
      ),
    );
    assert.equal(red.complaints().length, 2);
  });
});
