import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { inspect } from 'node:util';
import { startVirtualUno } from '../../../sim/uno/virtual-uno';
import { ownLoopbackAddress, startVirtualWled } from '../../../sim/wled/virtual-wled';
import payloads from '../../fixtures/payloads.json';
import { probe, startNodeRed } from '../../support/node-red';
import { fc } from '../../support/property';
import { openUdp, pattern } from '../../support/udp';
import { until } from '../../support/until';
import { assertClearLog, faultIn } from './clear-error';
import { indexInto, ODD_VALUES, ODD_VALUES_SOURCE, prototypeKeys } from './odd-values';

const LEDS = 8;
const PICTURE = pattern(LEDS);
const RUNS = Number(process.env.RUNS ?? 1000);

/** Messages that some node understands. Damaged ones reach further into a parser than noise does. */
const SOUND_MESSAGES = [
  ...[...payloads.presence, ...payloads.colors].map(({ msg, payload }) => msg ?? { payload }),
  { payload: [1, 2, 3, 4, 5, 6], frame: { channels: 3, depth: 8, fill: false } },
  { payload: ['red', [0, 255, 0], { h: 1, s: 2, v: 3 }, { x: 0.4, y: 0.4 }, { kelvin: 2700 }] },
  { payload: { start: 1, count: 2, color: 'red' }, frame: {} },
  { payload: { effect: 'comet', args: { speed: 2, color: 'red' }, duration: 1, transition: 1 } },
  { payload: { effect: 'gradient', args: { palette: ['red', 'blue'], direction: 'up' } } },
  { payload: { width: 1, height: 2, data: [1, 2, 3, 4, 5, 6], duration: 1 } },
  { payload: { gamma: 2, brightness: 50, depth: 16, temperature: 2700, whiteMode: 'add' } },
  { payload: 35, topic: 'brightness' },
  { payload: { state: 'ON', gradient: ['red', 'blue'], transition: 1 }, topic: 'lamp/set' },
  { payload: { on: true, brightness: 50, preset: 1 } },
];

let red, uno, wled, values, cleanPrototypes;

/** For each node: sends it a good message, and gives what is then seen where `PICTURE` belongs. */
const NODES = {
  'effect-generator': async (id) => {
    await accepts(id, { payload: { width: LEDS, height: 1, data: PICTURE } });
    return lastPassedOn;
  },
  'idle-color': showsThroughIdle,
  'idle-color with a property': showsThroughIdle,
  'idle-color with an expression': showsThroughIdle,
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
  await accepts(id, { payload: 'on', topic: 'set' });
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
    gamma: { wires },
    'adalight-out': { device: 'uno' },
    'wled-udp-out': { device: 'wled' },
  };
  return [
    { id: 'uno', type: 'adalight-device', path: uno.path },
    { id: 'wled', type: 'wled-device', host: wled.host, port, httpPort, protocol: 'drgb' },
    { id, type: id.split(' ')[0], ...fields[id] },
    probe('passed'),
  ];
}

/** Each odd value in each place of a message, then seeded mixtures. */
function* oddMessages() {
  for (const value of values) {
    yield { payload: value };
    yield { payload: [value, value] };
    yield { payload: value, frame: {}, topic: 'set' };
    yield { payload: Buffer.from(PICTURE), frame: value };
    yield { payload: 'on', topic: value, rgb: value, name: value };
  }
  const damage = fc.tuple(fc.noBias(fc.nat(1000)), indexInto(values));
  const recipe = fc.tuple(indexInto(SOUND_MESSAGES), fc.array(damage, { maxLength: 2 }));
  for (const [index, damages] of fc.sample(recipe, RUNS)) {
    const message = structuredClone(SOUND_MESSAGES[index]);
    const places = placesIn(message);
    for (const [place, value] of damages) {
      const [holder, key] = places[place % places.length];
      holder[key] = values[value];
    }
    yield message;
  }
  const noise = fc.anything({ withBigInt: true, withTypedArray: true, withNullPrototype: true });
  const message = fc.record({ payload: noise, frame: noise, topic: noise }, { requiredKeys: [] });
  yield* fc.sample(message, RUNS / 5).map((parts) => ({ ...parts }));
}

function placesIn(holder) {
  if (Object(holder) !== holder) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...placesIn(holder[key])]);
}

const brief = (message) => inspect(message, { depth: 3, maxArrayLength: 4, maxStringLength: 40 });

for (const [id, sendGoodMessage] of Object.entries(NODES)) {
  test(`${id} takes or clearly refuses any message, and works afterwards`, async () => {
    await red.deploy(flowWith(id));
    if (id.endsWith('-out')) await until(() => red.status(id).fill !== 'yellow');
    const faults = new Map();
    const answers = new Set();
    for (const message of oddMessages()) {
      const error = await red.send(id, message);
      answers.add(error ? 'refused' : 'taken');
      if (faultIn(error)) faults.set(faultIn(error), brief(message));
    }
    assert.deepEqual([...faults], []);
    assert.equal(answers.size, 2, 'some are taken and some refused');
    assert.deepEqual(prototypeKeys(), cleanPrototypes);

    const look = await sendGoodMessage(id);
    await until(async () => assert.deepEqual(await look(), PICTURE));
    assertClearLog(red);
  });
}

const HEADERS = { wled: [2, 255], raw: [], ddp: [0x41, 0, 0x0b, 1, 0, 0, 0, 0, 0, PICTURE.length] };

for (const [protocol, header] of Object.entries(HEADERS)) {
  test(`wled-udp-in takes or drops any ${protocol} datagram, and works afterwards`, async (t) => {
    const [bind, sender] = [ownLoopbackAddress(), await openUdp(t)];
    const fields = { protocol, bind, port: sender.port, ledCount: LEDS, wires: [['passed']] };
    await red.deploy([{ id: 'in', type: 'wled-udp-in', ...fields }, probe('passed')]);
    await until(() => red.status('in').text.startsWith('listening'));

    const sound = Buffer.concat([Buffer.from(header), PICTURE]);
    const damage = fc.tuple(fc.nat(header.length), fc.nat(255), fc.nat(2 * sound.length));
    for (const [at, byte, length] of fc.sample(damage, RUNS)) {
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
