import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

let red;
const adminAuth = { type: 'credentials', users: [], default: { permissions: 'read' } };
before(async () => (red = await startNodeRed({ settings: { adminAuth } })));
after(() => red.stop());

const generator = (fields) => ({ id: 'fx', type: 'effect-generator', wires: [['out']], ...fields });
const layout = (fields) => ({ id: 'layout', type: 'led-layout', ...fields });
const deploy = (fields, shape = { count: 4 }, ...more) =>
  red.deploy([layout(shape), generator({ layout: 'layout', ...fields }), probe('out'), ...more]);
const send = (payload, more = {}) => red.send('fx', { payload, ...more });
const sent = () =>
  red
    .received('out')
    .map(({ payload }) => payload.toString(Buffer.isBuffer(payload) ? 'hex' : undefined));
const shows = (wanted) => until(() => assert.equal(sent().at(-1), wanted));
const solid = (color) => ({ effect: 'solid', args: JSON.stringify({ color }) });

test('with no settings at all it plays a rainbow on 60 LEDs', async () => {
  await red.deploy([generator({}), probe('out')]);
  await until(() => new Set(sent()).size > 3);
  const { payload, frame } = red.received('out')[0];
  assert.equal(payload.length, 180);
  assert.deepEqual([frame.channels, frame.depth, frame.fill], [3, 8, false]);
  assert.deepEqual(red.complaints(), []);
});

test('without a layout, one colour fills any strip', async () => {
  await red.deploy([generator(solid('orange')), probe('out')]);
  await shows('ffa500');
  assert.equal(red.received('out')[0].frame.fill, true);
});

test('a still effect is sent once, and "stop" releases the LEDs', async () => {
  await deploy(solid('red'), { kind: 'matrix', width: '2', height: '3' });
  await shows('ff0000'.repeat(6));
  await send('stop');
  await shows('release');
  assert.equal(sent().length, 2);
  await until(() => red.status('fx').text === 'stopped');
});

test('a still picture reaches a node that is deployed later', async () => {
  await deploy(solid('red'));
  await shows('ff0000'.repeat(4));
  await red.deploy(
    [
      layout({ count: 4 }),
      generator({ layout: 'layout', ...solid('red') }),
      { ...probe('out'), name: 'new' },
    ],
    'nodes',
  );
  await until(() => sent().length === 2);
});

test("the dialog's playlist takes turns, and comes back after counted blinks", async () => {
  const playlist = JSON.stringify([
    { effect: 'red', duration: 0.1 },
    { effect: 'lime', duration: 600 },
  ]);
  await deploy({ playlist }, { count: 1 });
  await shows('00ff00');
  await until(() => red.status('fx').text === 'solid (2 of 2)');
  await send(Buffer.from('{"color":"blue","count":1}'));
  await until(() => sent().includes('0000ff') && sent().at(-1) === '00ff00');
  await send('white');
  await send('playlist');
  await until(() => assert.deepEqual(sent().slice(-2), ['ffffff', '00ff00']));
});

test('a timed effect from MQTT bytes returns to the one before', async () => {
  await deploy({ ...solid('red'), autostart: false });
  await send(Buffer.from('ON'));
  await send(Buffer.from('{"effect":"solid","args":{"color":"blue"},"duration":0.05}'));
  await until(() => sent().length === 3);
  assert.deepEqual(
    sent(),
    ['ff0000', '0000ff', 'ff0000'].map((color) => color.repeat(4)),
  );
});

test('a cross-fade passes through colours in between', async () => {
  await deploy({ ...solid('red'), fps: 100 });
  await shows('ff0000'.repeat(4));
  await send({ effect: 'solid', args: { color: 'blue' }, transition: 60 });
  await until(() => sent().some((hex) => /^(?!ff|00)..00(?!ff|00)/.test(hex)));
  await send({ args: { color: 'lime' }, transition: 0.1 });
  await shows('00ff00'.repeat(4));
});

test('pause holds the frames, and resume lets them go on', async () => {
  const metronome = generator({ id: 'metronome', fps: 100, wires: [['beats']] });
  await deploy({ effect: 'rainbow', fps: 100 }, undefined, metronome, probe('beats'));
  const ticks = (count) => {
    const end = red.received('beats').length + count;
    return until(() => red.received('beats').length > end);
  };
  await until(() => sent().length > 2);
  await send('pause');
  await until(() => red.status('fx').text === 'rainbow, paused');
  await ticks(1);
  const count = sent().length;
  await ticks(5);
  assert.equal(sent().length, count);
  await send('resume');
  await until(() => sent().length > count + 2);
});

test('it takes a colour, a brightness and "next"', async () => {
  await deploy({});
  await send('orange');
  await send({ brightness: 51 });
  await shows('332100'.repeat(4));
  assert.equal(red.received('out').at(-1).frame.exact.brightness, 0.2);
  await send('next');
  await until(() => red.status('fx').text === 'gradient');
});

test('numbers move the level bar', async () => {
  await deploy({ effect: 'level', args: '{"palette":["white"]}' });
  await send('50');
  await shows('ffffff'.repeat(2) + '000000'.repeat(2));
});

test('an image from a function node is mapped, and its message is kept', async () => {
  const func =
    'msg.payload = {width: 2, height: 2, data: new Uint8ClampedArray([1,2,3,255, 4,5,6,255, 7,8,9,255, 10,11,12,255])}; return msg;';
  const camera = { id: 'camera', type: 'function', func, outputs: 1, wires: [['fx']] };
  await deploy({ autostart: false }, { kind: 'matrix', width: 2, height: 2 }, camera);
  await red.send('camera', { topic: 'door' });
  await shows('0102030405060a0b0c070809');
  assert.equal(red.received('out')[0].topic, 'door');
});

test('a pasted layout is used, with its blacklisted LED dark', async () => {
  const json =
    '\ufeff{"leds": [{"hmin":0,"hmax":1,"vmin":0,"vmax":1}, /* dead */ {"hmin":0,"hmax":0,"vmin":0,"vmax":0},]}';
  await deploy(solid('white'), { kind: 'custom', json });
  await shows('ffffff000000');
});

test('bad messages get an error and leave the lights alone', async () => {
  await deploy(solid('red'));
  await shows('ff0000'.repeat(4));
  assert.match((await send('rainbwo')).message, /no effect "rainbwo".*: rainbow,/);
  const cyclic = { effect: 'solid', args: {} };
  cyclic.args.color = cyclic;
  const rubbish = [
    null,
    undefined,
    '',
    [],
    {},
    42,
    cyclic,
    'x'.repeat(5e6),
    Buffer.alloc(30),
    JSON.parse('{"args":{"__proto__":1}}'),
    { effect: 'script', script: 'hyperion.setColor(1,2,3)' },
    '../../settings.js',
  ];
  for (const payload of rubbish) assert.equal((await send(payload))?.name, 'InputError');
  assert.equal(sent().length, 1);
});

test('wrong settings are named', async () => {
  await deploy({}, { kind: 'matrix', width: 300, height: 300 });
  assert.match(red.complaints().join(), /In the led-layout: The layout has 90000 LEDs/);
  await deploy({ args: '{"speed": "fast"}' });
  assert.match(red.complaints().join(), /"speed" is "fast"/);
});

test('a script that fails goes to a Catch node, and the effect before comes back', async () => {
  const catcher = { id: 'catch', type: 'catch', wires: [['errors']] };
  await deploy(
    { ...solid('red'), script: '\nthrow new Error("oops");' },
    { count: 1 },
    catcher,
    probe('errors'),
  );
  await shows('ff0000');
  await send({ effect: 'script', duration: 600 });
  await until(() => assert.match(red.received('errors')[0].error.message, /line 2.*oops/));
  await until(() => assert.deepEqual(sent(), ['ff0000', 'ff0000']));
});

test('someone who may only read sees the effects folder, but cannot preview a script', async () => {
  const listing = await fetch(new URL('glowline/effects', red.url));
  assert.deepEqual((await listing.json()).effects, []);
  const preview = await fetch(new URL('glowline/effect-preview/start', red.url), {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ script: 'hyperion.setColor(1, 2, 3);' }),
  });
  assert.equal(preview.status, 401);
});
