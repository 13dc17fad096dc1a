import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

const LAMP = [200, 100, 50];
const DARK = [0, 0, 0];

describe('idle-color in Node-RED', () => {
  const dir = mkdtempSync(path.join(tmpdir(), 'glowline-context-'));
  let red;
  let id;
  let nodes = 0;

  before(async () => {
    const store = { module: 'localfilesystem', config: { dir, cache: false } };
    red = await startNodeRed({ settings: { contextStorage: { default: store } } });
  });
  after(async () => {
    await red.stop();
    rmSync(dir, { recursive: true, force: true });
  });

  const flow = (fields, others = []) => [
    {
      id,
      type: 'idle-color',
      color: '200,100,50',
      fade: 0,
      wires: [['frames'], ['states']],
      ...fields,
    },
    probe('frames'),
    probe('states'),
    ...others,
  ];
  async function deployNew(fields = {}, others = () => []) {
    id = `idle${nodes++}`;
    await red.deploy(flow(fields, others()));
  }
  const state = () => red.received('states').at(-1).payload;
  const shows = (pixels) =>
    until(() => assert.deepEqual([...red.received('frames').at(-1).payload], pixels));
  const becomes = (key, value) => until(() => assert.equal(state()[key], value));
  const send = async (payload, topic = undefined) =>
    assert.equal(await red.send(id, { payload, topic }), undefined);

  it('shows a warm white with no field set', async () => {
    await red.deploy([{ id: 'bare', type: 'idle-color', wires: [['frames']] }, probe('frames')]);
    await shows([255, 180, 107]);
    const { channels, depth, fill } = red.received('frames')[0].frame;
    assert.deepEqual([channels, depth, fill], [3, 8, true]);
    await until(() => red.status('bare').text === '#ffb46b');
  });

  it('sends its lamp again when only a node downstream is deployed', async () => {
    await deployNew();
    await shows(LAMP);
    assert.equal(red.received('frames').splice(0).length, 1);
    const renamed = flow({}).map((node) =>
      node.id === 'frames' ? { ...node, name: 'new' } : node,
    );
    await red.deploy(renamed, 'nodes');
    await shows(LAMP);
    assert.equal(red.received('states').length, 1, 'the node itself did not restart');
  });

  it('passes a frame untouched, and fades to the colour after the timeout', async () => {
    await deployNew({ timeout: '0.2', fade: 0.2, layout: 'shelf' }, () => [
      { id: 'shelf', type: 'led-layout', kind: 'strip', count: 2 },
    ]);
    await shows([...LAMP, ...LAMP]);
    const payload = Buffer.from([1, 2, 3, 4, 5, 6]);
    await red.send(id, { payload, topic: 'tv', extra: 7 });
    const passed = await until(() => red.received('frames')[1] ?? false);
    assert.equal(passed.payload, payload);
    assert.deepEqual([passed.topic, passed.extra], ['tv', 7]);
    await shows([...LAMP, ...LAMP]);
    assert.deepEqual(
      red.received('states').map((message) => message.payload.mode),
      ['idle', 'live', 'idle'],
    );
  });

  it('follows a sensor, and releases the device in an empty room', async () => {
    await deployNew({ presence: true, offDelay: 0.1, whenOff: 'release' });
    await send(Buffer.from('ON'), 'study/binary_sensor/presence/state');
    await shows(LAMP);
    await send({ battery: 88 }, 'zigbee2mqtt/hall');
    await send(Buffer.from('OFF'), 'study/binary_sensor/presence/state');
    await until(() => red.received('frames').at(-1).payload === 'release');
    await until(() => red.status(id).text === 'off: nobody there');
    assert.deepEqual(red.complaints(), []);
  });

  for (const [propertyType, property, near, far] of [
    ['msg', 'payload.room.people', { room: { people: 2 } }, { room: { people: 0 } }],
    ['jsonata', 'payload.distance < 150', '{"distance":90}', Buffer.from('{"distance":400}')],
  ]) {
    it(`reads other sensors by ${property}`, async () => {
      await deployNew({ presence: true, offDelay: 0, propertyType, property });
      await send(near, 'radar');
      await send({ battery: 3 }, 'radar');
      await send('blue');
      await shows([0, 0, 255]);
      await Promise.all([send(near, 'radar'), send(far, 'radar')]);
      await shows(DARK);
    });
  }

  it('refuses bad input and bad settings with a reason, and keeps the light', async () => {
    await deployNew();
    await shows(LAMP);
    for (const [message, reason] of [
      [{ payload: 'blurple' }, /"blurple" is not a frame, a command or a sensor/],
      [{ payload: 'blurple', topic: 'set' }, /"blurple" is not a command/],
      [{ payload: Buffer.alloc(4) }, /4 bytes/],
      [{ payload: { start: 3, color: 'red' } }, /send it to an output node/],
      [{ payload: { ...Array(1001).fill(0) } }, /1000 properties/],
      [{ payload: { state: 'OFF', brightness: 999 } }, /Brightness/],
    ]) {
      assert.match(String(await red.send(id, message)), reason);
    }
    assert.equal(red.received('frames').length, 1);

    for (const [fields, reason] of [
      [{ timeout: 'soon' }, /"timeout" is "soon"/],
      [{ nightStart: '23:00' }, /both/],
      [{ look: 'effect', effect: 'rainbo' }, /rainbow/],
      [{ propertyType: 'jsonata', property: '(' }, /presence property is not valid/],
    ]) {
      await deployNew(fields);
      assert.match(red.complaints().join(), reason);
    }
  });

  it('keeps commands on disk across a deploy, until its own colour is edited', async () => {
    await deployNew();
    await send({ color: 'blue', brightness: 51 });
    const file = path.join(dir, 'context', red.RED.nodes.getNode(id).z, `${id}.json`);
    assert.equal(JSON.parse(readFileSync(file, 'utf8')).state.version, 1);
    await red.deploy(flow({ timeout: 9 }));
    await shows([0, 0, 51]);
    assert.equal(red.received('frames').length, 1);
    await red.deploy(flow({ color: 'lime' }));
    await shows([0, 255, 0]);
    await red.deploy(flow({}));
    await shows(LAMP);
  });

  it('takes back a stored "occupied" when the sensor clears, in case the power fails', async () => {
    await deployNew({ presence: true });
    await send({ occupancy: true }, 'hall');
    await send('blue');
    const file = path.join(dir, 'context', red.RED.nodes.getNode(id).z, `${id}.json`);
    const believedFor = () =>
      JSON.parse(readFileSync(file, 'utf8')).state.sensors[0][1] - Date.now();
    assert.ok(believedFor() > 3_600_000);
    await send({ occupancy: false }, 'hall');
    await until(() => believedFor() < 0);
  });

  it('leaves a bright, occupied room unlit across a deploy', async () => {
    const fields = { presence: true, afterDark: true };
    await deployNew(fields);
    await send({ occupancy: true, illuminance: 400 }, 'hall');
    await red.deploy(flow(fields));
    await until(() => red.status(id).text === 'off: bright enough');
  });

  it('takes the controls of a dashboard, and warns once of a slider on "set"', async () => {
    await deployNew();
    await send('#00ff00', 'color');
    await send(40, 'brightness');
    await shows([0, 102, 0]);
    await until(() => red.status(id).text === '#00ff00 at 40%');
    await send(false, 'power');
    await shows(DARK);
    await send(true, 'power');
    for (const number of [255, 1]) await send(number, 'set');
    assert.deepEqual(red.complaints(), []);
    for (const number of [40, 100]) await send(number, 'set');
    await shows([0, 0, 40]);
    assert.equal(red.complaints().length, 1);
    assert.match(red.complaints()[0], /^40 .* the topic "brightness"/);
  });

  it("is a Home Assistant light on a real broker, and ignores its own state's echo", async () => {
    const { Aedes } = await import('aedes');
    const broker = await Aedes.createBroker();
    const server = createServer(broker.handle).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const mqtt = { broker: 'broker', qos: '0' };
    const subscribed = once(broker, 'subscribe');
    try {
      await deployNew({ wires: [['frames'], ['states', 'out']] }, () => [
        { id: 'broker', type: 'mqtt-broker', broker: '127.0.0.1', port: server.address().port },
        {
          id: 'in',
          type: 'mqtt in',
          topic: 'leds/shelf/#',
          datatype: 'buffer',
          wires: [[id, 'heard']],
          ...mqtt,
        },
        { id: 'out', type: 'mqtt out', topic: 'leds/shelf/state', ...mqtt },
        probe('heard'),
      ]);
      await subscribed;
      const publish = (topic, payload) => broker.publish({ topic, payload }, () => undefined);
      const published = () => red.received('heard').filter(({ topic }) => topic.endsWith('state'));
      publish('leds/shelf/set', '{"state":"ON","color_temp":2700,"brightness":128}');
      await until(() => JSON.parse(published().at(-1).payload).color_temp === 2700);
      const { color, ...rest } = state();
      assert.deepEqual(rest, {
        state: 'ON',
        brightness: 128,
        color_mode: 'color_temp',
        color_temp: 2700,
        effect: null,
        mode: 'idle',
        occupied: false,
      });
      assert.ok(color.r > color.b);
      publish('leds/shelf/set', 'OFF');
      await becomes('state', 'OFF');
      publish('leds/shelf/get', '');
      await until(() => red.received('states').length === 4);
      assert.ok(red.received('states').every(({ topic }) => topic === undefined));
      assert.deepEqual(red.complaints(), []);
    } finally {
      await red.deploy([]);
      broker.close();
      server.close();
    }
  });
});
