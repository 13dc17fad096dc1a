import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { after, before, test } from 'node:test';
import { inspect } from 'node:util';
import { startVirtualUno } from '../../../sim/uno/virtual-uno';
import { ownLoopbackAddress, startVirtualWled } from '../../../sim/wled/virtual-wled';
import { Sender } from '../../../bench/soak/sender';
import { startBroker } from '../../support/mqtt-broker';
import { probe, startNodeRed } from '../../support/node-red';
import { fc } from '../../support/property';
import { openUdp, pattern } from '../../support/udp';
import { until } from '../../support/until';
import { tone, wav } from '../../unit/music/sound';
import { assertClearLog, faultIn } from './clear-error';
import * as odd from './odd-messages';
import { ODD_VALUES, ODD_VALUES_SOURCE, prototypeKeys } from './odd-values';

const LEDS = 8;
const PICTURE = pattern(LEDS);

let red, uno, wled, values, smallValues, cleanPrototypes;

/** For each node: sends it a good message, and gives what is then seen where `PICTURE` belongs. */
const NODES = {
  'effect-generator': async (id) => {
    await accepts(id, { payload: { brightness: 255 } });
    await accepts(id, { payload: { width: LEDS, height: 1, data: PICTURE } });
    return lastPassedOn;
  },
  'idle-color': showsThroughIdle,
  'idle-color with a property': showsThroughIdle,
  'idle-color with an expression': showsThroughIdle,
  'idle-color on a whole room': showsThroughIdle,
  gamma: async (id) => {
    const defaults = { brightness: null, depth: null, temperature: null, whiteMode: null };
    await accepts(id, { payload: { gamma: 1, ...defaults } });
    await accepts(id, { payload: PICTURE });
    return lastPassedOn;
  },
  'led-preview': async (id) => {
    await accepts(id, { payload: PICTURE });
    return async () => {
      const reply = await fetch(`${red.url}glowline/previews`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify({ drawn: { [id]: -1 } }),
      });
      return Buffer.from((await reply.json())[0].pixels, 'base64');
    };
  },
  'adalight-out': async (id) => {
    await accepts(id, { payload: PICTURE });
    return () => uno.pixels;
  },
  'wled-udp-out': async (id) => {
    await accepts(id, { payload: { on: true, brightness: 100 } });
    await accepts(id, { payload: PICTURE });
    return () => wled.pixels;
  },
};

async function showsThroughIdle(id) {
  // "off" ends any notification that one of the odd messages has started.
  for (const payload of ['off', 'on']) await accepts(id, { payload, topic: 'set' });
  await accepts(id, { payload: PICTURE });
  return lastPassedOn;
}

const lastPassedOn = () => red.received('passed').at(-1).payload;
const accepts = async (id, message) => assert.ifError(await red.send(id, message));

before(async () => {
  [red, uno, wled] = await Promise.all([
    startNodeRed(),
    startVirtualUno({ settings: { ledCount: LEDS }, strip: { leds: LEDS } }),
    startVirtualWled({ ledCount: LEDS }),
  ]);
  const func = `return { payload: ${ODD_VALUES_SOURCE} };`;
  await red.deploy([{ id: 'maker', type: 'function', func, wires: [['made']] }, probe('made')]);
  await accepts('maker', {});
  const foreign = await until(() => red.received('made')[0].payload);
  assert.ok(!(foreign instanceof Array), 'the function node has a realm of its own');
  values = [...ODD_VALUES, ...foreign.filter((value) => Object(value) === value)];
  smallValues = values.filter((value) => !(value?.length > 1000));
  cleanPrototypes = prototypeKeys();
});

after(() => Promise.all([red.stop().then(() => wled.close()), uno.stop()]));

function flowWith(id) {
  const { sync: port, http: httpPort } = wled.ports;
  const wires = [['passed']];
  const fields = {
    'effect-generator': { count: LEDS, wires },
    'idle-color': { presence: true, darkBelow: 50, wires },
    'idle-color with a property': { propertyType: 'msg', property: 'payload.color', wires },
    'idle-color with an expression': { propertyType: 'jsonata', property: 'payload.r', wires },
    'idle-color on a whole room': { presence: true, onlySensors: true, wires },
    gamma: { wires },
    'adalight-out': { device: 'uno' },
    'wled-udp-out': { device: 'wled' },
  };
  return [
    { id: 'uno', type: 'adalight-device', path: uno.path },
    { id: 'wled', type: 'wled-device', host: wled.host, port, httpPort, protocol: 'drgb' },
    { id, type: id.split(' ')[0], ...fields[id] },
    probe('passed'),
    { id: 'origin', type: 'effect-generator', effect: 'solid', wires: [['stamped']] },
    probe('stamped'),
  ];
}

/** Each odd value in each place of a message, then seeded mixtures. */
function* oddMessages(id) {
  for (const value of values) {
    yield { payload: value };
    yield { payload: [value, value] };
    yield { payload: value, frame: {}, topic: 'set' };
    yield { payload: Buffer.from(PICTURE), frame: value };
    yield { payload: 'on', topic: value, rgb: value, name: value };
  }
  const [{ frame: stamp }] = red.received('stamped');
  const frames = odd.stampedFrames(stamp.source, LEDS);
  for (const { payload, frame } of frames)
    for (const damaged of odd.withEachValue(frame, ODD_VALUES)) yield { payload, frame: damaged };
  const sensors = id.startsWith('idle-color') ? odd.SENSOR_MESSAGES : [];
  yield* odd.withSomeValues(
    [...odd.COMMANDS, ...odd.OTHER_MESSAGES, ...frames, ...sensors],
    values,
  );
  if (sensors.length > 0) yield* odd.asJson(odd.withSomeValues(sensors, smallValues, odd.RUNS / 2));
  const noise = fc.anything({ withBigInt: true, withTypedArray: true, withNullPrototype: true });
  const message = fc.record({ payload: noise, frame: noise, topic: noise }, { requiredKeys: [] });
  yield* fc.sample(message, odd.RUNS / 5).map((parts) => ({ ...parts }));
}

const brief = (message) => inspect(message, { depth: 3, maxArrayLength: 4, maxStringLength: 40 });

async function takesOrRefuses(id, messages) {
  const faults = new Map();
  const answers = new Set();
  for (const message of messages) {
    const error = await red.send(id, message);
    answers.add(error ? 'refused' : 'taken');
    if (faultIn(error)) faults.set(faultIn(error), brief(message));
  }
  assert.deepEqual([...faults], []);
  assert.equal(answers.size, 2, 'some are taken and some refused');
  assert.deepEqual(prototypeKeys(), cleanPrototypes);
}

for (const [id, sendGoodMessage] of Object.entries(NODES)) {
  test(`${id} takes or clearly refuses any message, and works afterwards`, async () => {
    await red.deploy(flowWith(id));
    if (id.endsWith('-out')) await until(() => red.status(id).fill !== 'yellow');
    await until(() => red.received('stamped').length > 0);
    await takesOrRefuses(id, oddMessages(id));

    const look = await sendGoodMessage(id);
    await until(async () => assert.deepEqual(await look(), PICTURE));
    assertClearLog(red);
  });
}

test('any sound, sync packet or measures are taken or clearly refused, and music works afterwards', async () => {
  const effects = ['spectrum', 'scroll', 'beat-waves', 'rainbow'];
  const player = { type: 'effect-generator', count: 16, fps: 200 };
  await red.deploy([
    { id: 'music', type: 'led-music', wires: [[...effects, 'lamp', 'heard']] },
    ...effects.map((id) => ({
      ...player,
      id,
      effect: id,
      wires: [id === 'spectrum' ? ['passed'] : []],
    })),
    { id: 'lamp', type: 'idle-color', look: 'effect', effect: 'energy' },
    probe('heard'),
    probe('passed'),
  ]);
  // Packets come first, since they are passed over while there is sound.
  const packet = Buffer.concat([Buffer.from('00002\0'), Buffer.alloc(38, 0x42)]);
  for (const payload of odd.withSomeBytes(packet, { runs: odd.RUNS / 5 })) {
    if (payload.length === packet.length)
      assert.ifError(faultIn(await red.send('music', { payload })));
    await sleep(1);
  }
  await until(() => red.received('heard').length > 0);
  const file = (seconds) => wav(tone(1000), seconds, { sampleRate: 8000, channels: 1 });
  const files = odd.withSomeBytes(file(0.05), { within: 56, runs: odd.RUNS / 5 });
  await takesOrRefuses(
    'music',
    [...values, ...files].map((payload) => ({ payload })),
  );
  const measures = { level: 0.5, bands: Array(16).fill(0.5), onset: true, beat: true, bpm: 120 };
  for (const id of [...effects, 'lamp'])
    await takesOrRefuses(
      id,
      odd.withSomeValues([{ payload: measures, pulse: 70 }], values, odd.RUNS / 5),
    );

  // An odd payload in place of the measures may have been a colour.
  await accepts('spectrum', { payload: 'spectrum' });
  await accepts('music', { payload: 'stop' });
  await accepts('music', { payload: file(60) });
  await until(() =>
    assert.match(lastPassedOn().toString('hex'), /^(0{6}){7}(?!0{6}).{6}(0{6}){8}$/),
  );
  for (const { payload } of red.received('heard'))
    assert.ok(
      [payload.level, ...payload.bands].every((part) => part >= 0 && part <= 1),
      brief(payload),
    );
  assertClearLog(red);
});

test('the lamp takes or clearly refuses whatever its broker brings, and obeys afterwards', async (t) => {
  const broker = await startBroker();
  t.after(() => red.deploy([]).then(() => broker.stop()));
  await red.deploy([
    { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', port: broker.port },
    { id: 'lamp', type: 'idle-color', broker: 'broker' },
  ]);
  const retained = (part) =>
    JSON.parse([...broker.retained].find(([topic]) => part.test(topic))[1]);
  const { command_topic: topic } = await until(() => retained(/\/light\//));
  const obeys = (brightness) =>
    until(() => {
      broker.publish(topic, JSON.stringify({ state: 'ON', brightness }));
      return retained(/\/state$/).brightness === brightness;
    });
  await obeys(1);

  const texts = ODD_VALUES.filter((value) => typeof value === 'string' || Buffer.isBuffer(value));
  for (const payload of texts)
    for (const to of [topic, 'homeassistant/status']) broker.publish(to, payload);
  const commands = odd.withSomeValues(odd.COMMANDS, smallValues, odd.RUNS / 5);
  const errors = [];
  red.RED.hooks.add('onComplete.broker', ({ error }) => void (error && errors.push(error)));
  t.after(() => red.RED.hooks.remove('*.broker'));
  for (const { payload } of odd.asJson(commands)) broker.publish(topic, payload);
  await obeys(201);
  assert.ok(errors.length > 0, 'some are refused');
  assert.deepEqual(errors.map(faultIn).filter(Boolean), []);
  assert.deepEqual(prototypeKeys(), cleanPrototypes);
  assertClearLog(red);
});

test("wled-udp-in's web server answers or drops any request, and works afterwards", async (t) => {
  const sender = new Sender();
  t.after(() => sender.close());
  await sender.start();
  await red.deploy([{ id: 'in', type: 'wled-udp-in', ...sender.target }]);
  const isLive = async () => JSON.parse(await sender.ask('/json/info')).live;
  await until(isLive);

  const put = (body) =>
    Buffer.from(
      `PUT /json/state HTTP/1.1\r\nHost: a\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
    );
  const command = { payload: { live: true, v: true, seg: [{ id: 0 }] } };
  const bodies = [...odd.asJson(odd.withSomeValues([command], smallValues, odd.RUNS / 20))];
  const requests = [
    ...ODD_VALUES.filter((value) => typeof value === 'string').map(put),
    ...bodies.map(({ payload }) => put(payload)),
    ...odd.withSomeBytes(put('{"live":true}'), { runs: odd.RUNS / 10 }),
  ];
  const statuses = new Set();
  for (const request of requests) {
    const socket = sender.connect().end(request);
    socket.once('data', (reply) => statuses.add(String(reply).split(' ')[1]));
    await new Promise((resolve) => socket.on('close', resolve));
  }
  for (const status of ['200', '400']) assert.ok(statuses.has(status), status);
  await until(isLive);
  assert.deepEqual([prototypeKeys(), red.complaints()], [cleanPrototypes, []]);
});

const HEADERS = { wled: [2, 255], raw: [], ddp: [0x41, 0, 0x0b, 1, 0, 0, 0, 0, 0, PICTURE.length] };

for (const [protocol, header] of Object.entries(HEADERS)) {
  test(`wled-udp-in takes or drops any ${protocol} datagram, and works afterwards`, async (t) => {
    const [bind, sender] = [ownLoopbackAddress(), await openUdp(t)];
    const fields = { protocol, bind, port: sender.port, ledCount: LEDS, wires: [['passed']] };
    await red.deploy([{ id: 'in', type: 'wled-udp-in', ...fields }, probe('passed')]);
    await until(() => red.status('in').text.startsWith('listening'));

    const sound = Buffer.concat([Buffer.from(header), PICTURE]);
    const damage = fc.tuple(fc.nat(header.length), fc.nat(255), fc.nat(2 * sound.length));
    for (const [at, byte, length] of fc.sample(damage, odd.RUNS)) {
      const datagram = Buffer.alloc(2 * sound.length, byte);
      datagram.set(header);
      datagram[at] = byte;
      await sender.send(datagram.subarray(0, length), sender.port, bind);
    }
    await until(() => red.status('in').text.includes('malformed'));
    await until(async () => {
      await sender.send(sound, sender.port, bind);
      assert.deepEqual(lastPassedOn(), PICTURE);
    });
    assertClearLog(red);
  });
}

test('a refused message that is too deep for a Catch node to be given ends nothing', async () => {
  const deep = Array.from({ length: 20_000 }).reduce((inner) => ({ inner }), 1);
  const refusedLater = { 'adalight-out': { storeIdle: 'no' } };
  for (const id of Object.keys(NODES)) {
    const source = { id: 'source', type: 'change', rules: [], wires: [[id]] };
    await red.deploy([...flowWith(id), source, { id: 'catch', type: 'catch' }]);
    await accepts('source', { payload: refusedLater[id] ?? [deep], deep });
    await until(() => red.complaints().length > 0);
    const look = await NODES[id](id);
    await until(async () => assert.deepEqual(await look(), PICTURE));
  }
});
