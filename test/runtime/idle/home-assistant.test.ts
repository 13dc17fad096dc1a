import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, it } from 'node:test';
import { BUILT_IN } from '../../../lib/effects/catalog';
import { startBroker } from '../../support/mqtt-broker';
import { probe, startNodeRed } from '../../support/node-red';
import { until } from '../../support/until';

describe('idle-color as a Home Assistant light', () => {
  let red;
  let broker;
  let id;
  let lamps = 0;

  before(async () => {
    broker = await startBroker({ username: 'lamp', password: 'secret' });
    red = await startNodeRed({ settings: { mqttReconnectTime: 50, credentialSecret: false } });
  });
  beforeEach(() => (id = `lamp.${lamps++}`));
  after(async () => {
    await red.deploy([]);
    await red.stop();
    await broker.stop();
  });

  const brokerNode = (port = broker.port, password = 'secret') => ({
    id: 'mqtt',
    type: 'mqtt-broker',
    broker: '127.0.0.1',
    port,
    credentials: { user: 'lamp', password },
  });
  const lamp = (fields = {}) => ({
    id,
    type: 'idle-color',
    name: id,
    broker: 'mqtt',
    fade: 0,
    wires: [['frames']],
    ...fields,
  });
  const flow = (fields = {}) => [brokerNode(), lamp(fields), probe('frames')];

  /** The retained configs of the device with this name, by platform. */
  function entitiesOf(name, { retained } = broker) {
    const configs = [...retained]
      .filter(([topic]) => /^homeassistant\/\w+\/[\w-]+\/config$/.test(topic))
      .map(([topic, payload]) => [topic.split('/')[1], JSON.parse(payload)]);
    return Object.fromEntries(configs.filter(([, { device }]) => device.name === name));
  }
  const online = (name = id, on = broker) =>
    until(() => {
      const { light } = entitiesOf(name, on);
      assert.equal(on.retained.get(light.availability_topic), 'online');
      assert.ok(on.retained.has(light.state_topic));
      return light;
    });
  const stateOf = (light) => JSON.parse(broker.retained.get(light.state_topic));
  const pixels = () => [...red.received('frames').at(-1).payload];
  const isGone = (light, { retained } = broker) =>
    ![...retained].some(
      ([topic, payload]) => topic === light.availability_topic || payload.includes(light.unique_id),
    );

  it('announces a light with every effect, its occupancy and its mode', async () => {
    await red.deploy(flow());
    const light = await online();
    const { binary_sensor, sensor } = entitiesOf(id);
    assert.deepEqual(light.effect_list, ['none', ...BUILT_IN.map(({ name }) => name)]);
    assert.equal(new Set([light, binary_sensor, sensor].map((one) => one.unique_id)).size, 3);
    assert.ok(sensor.options.includes(stateOf(light).mode));
    await red.send(id, { payload: { occupancy: true } });
    await until(() => stateOf(binary_sensor).occupied);

    for (const effect of light.effect_list.filter((name) => !/^(none|solid)$/.test(name))) {
      broker.publish(light.command_topic, JSON.stringify({ state: 'ON', effect }));
      await until(() => stateOf(light).effect === effect);
    }
    assert.deepEqual(red.complaints(), []);
  });

  it('obeys commands, and reports what they did', async () => {
    await red.deploy(flow());
    const light = await online();
    const color = { r: 0, g: 0, b: 255 };
    broker.publish(light.command_topic, JSON.stringify({ state: 'ON', color, brightness: 254 }));
    await until(() => assert.deepEqual(pixels(), [0, 0, 254]));
    await until(() =>
      assert.deepEqual([stateOf(light).color, stateOf(light).brightness], [color, 254]),
    );
    broker.publish(light.command_topic, '{"state":"ON","effect":"nonsense"}');
    await until(() => assert.match(red.complaints()[0], /no effect "nonsense"/));
    broker.publish(light.command_topic, '{"state":"OFF"}');
    await until(() => stateOf(light).state === 'OFF');
  });

  it('follows only its sensor while it hears the whole broker, and so itself', async () => {
    const all = { id: 'all', type: 'mqtt in', broker: 'mqtt', topic: '#', datatype: 'auto-detect' };
    const fields = { presence: true, offDelay: 0, onlySensors: true };
    await red.deploy([...flow(fields), { ...all, wires: [[id, 'heard']] }, probe('heard')]);
    const light = await online();
    const heard = (topic) => red.received('heard').findLast((one) => one.topic === topic).payload;
    await until(() => heard(light.state_topic));

    broker.publish('zigbee2mqtt/pir', '{"occupancy":true}');
    await until(() => heard(light.state_topic).occupied);
    broker.publish('zigbee2mqtt/plug', '{"state":"ON"}');
    broker.publish('zigbee2mqtt/bulb/set', '{"state":"ON"}');
    broker.publish('zigbee2mqtt/pir', '{"occupancy":false}');
    await until(() => stateOf(light).mode === 'off');
    assert.deepEqual(red.complaints(), []);
  });

  it('announces again when Home Assistant or the broker restarts', async () => {
    await red.deploy(flow());
    const light = await online();
    broker.retained.clear();
    broker.publish('homeassistant/status', 'online');
    await online();

    await broker.stop();
    await until(() => red.complaints().length > 0);
    broker = await startBroker({ port: broker.port, username: 'lamp', password: 'secret' });
    await online();
    broker.publish(light.command_topic, '{"state":"OFF"}');
    await until(() => stateOf(light).state === 'OFF');
    assert.equal(red.complaints().length, 1);
  });

  it('is unavailable once its connection breaks, and passes over a retained command', async () => {
    await red.deploy(flow());
    const light = await online();
    broker.publish(light.command_topic, '{"state":"OFF"}', true);
    await until(() => stateOf(light).state === 'OFF');
    await red.send(id, { topic: 'set', payload: 'on' });

    const since = broker.history.length;
    broker.dropClients();
    await until(() => broker.sent(light.availability_topic, since).join() === 'offline,online');
    broker.publish(light.command_topic, '{"brightness":9}');
    await until(() => stateOf(light).brightness === 9);
    assert.equal(stateOf(light).state, 'ON');
  });

  it('stays available through a deploy, and is kept while disabled', async () => {
    await red.deploy(flow());
    const light = await online();
    const since = broker.history.length;
    await red.deploy(flow({ name: 'Renamed' }));
    assert.equal((await online('Renamed')).unique_id, light.unique_id);
    assert.ok(broker.history.slice(since).every(({ payload }) => !/^(offline)?$/.test(payload)));

    await red.deploy(flow({ name: 'Renamed', d: true }), 'nodes');
    await until(() => broker.retained.get(light.availability_topic) === 'offline');
    assert.ok(entitiesOf('Renamed').light);
    await red.deploy([brokerNode()], 'nodes');
    await until(() => isGone(light));
  });

  it('withdraws when it is deleted with its broker node, or the field is emptied', async () => {
    for (const rest of [[], flow({ broker: '' })]) {
      await red.deploy(flow());
      const light = await online();
      await red.deploy(rest);
      await until(() => isGone(light) && broker.clientCount === 0);
    }
  });

  it('moves to another broker, or to another name of the same one', async (t) => {
    const other = await startBroker();
    t.after(() => other.stop());
    await red.deploy(flow());
    const light = await online();
    await red.deploy([brokerNode(other.port), lamp()], 'nodes');
    await online(id, other);
    assert.ok(isGone(light));

    await red.deploy([{ ...brokerNode(other.port), broker: 'localhost' }, lamp({ name: 'Moved' })]);
    await online('Moved', other);
    await red.deploy([]);
    await until(() => isGone(light, other));
  });

  it('lights with a wrong password, and says so once', async () => {
    await red.deploy([brokerNode(broker.port, 'wrong'), lamp(), probe('frames')]);
    await until(() => broker.refusals > 2 && pixels().length === 3);
    assert.equal(red.complaints().length, 1);
    assert.match(red.complaints()[0], /not connected: .*authorized/);
    await red.deploy(flow());
    await online();
  });

  it('is a light of its own in each instance of a subflow', async () => {
    const subflow = [
      brokerNode(),
      { id: 'room', type: 'subflow', name: 'Room', in: [], out: [] },
      lamp({ z: 'room', name: 'shelf', broker: '${BROKER}', wires: [] }),
    ];
    const instance = (name) => ({
      id: `in-${name}`,
      type: 'subflow:room',
      name,
      env: [{ name: 'BROKER', type: 'conf-type', value: 'mqtt' }],
    });
    const deploy = (names) => red.deploy([...subflow, ...names.map(instance)], 'nodes');
    await red.deploy([]);
    await deploy(['Hall', 'Study']);
    const [hall, study] = [await online('Hall shelf'), await online('Study shelf')];
    broker.publish(hall.command_topic, '{"state":"OFF"}');
    await until(() => stateOf(hall).state === 'OFF');
    assert.equal(stateOf(study).state, 'ON');

    await deploy(['Study']);
    await until(() => isGone(hall));
    await online('Study shelf');

    const route = `${red.url}glowline/idle-color/heard?id=${id}`;
    const hearings = await (await fetch(route)).json();
    assert.deepEqual(
      hearings.map((one) => one.instance),
      ['Study'],
    );
  });
});
