import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { InputError } from '../../../lib/base/errors';
import { parseColorList } from '../../../lib/idle/fields';
import { readInput } from '../../../lib/idle/input';
import { fc } from '../../support/property';
import { rig } from './rig';

const samples = JSON.parse(
  readFileSync(path.join(__dirname, '../../fixtures/payloads.json'), 'utf8'),
  (_, value) => (value?.type === 'Buffer' ? Buffer.from(value.data) : value),
);

function reportsOf(message) {
  const input = readInput(message);
  assert.equal(input.kind, 'reports');
  return input.reports;
}

/** The presence in a message, else its illuminance, else "ignore". */
function meaningOf(message) {
  const reports = reportsOf(message);
  const presence = reports.find(({ kind }) => kind !== 'illuminance');
  return presence?.kind ?? (reports.length > 0 ? Math.round(reports[0].lux) : 'ignore');
}

function inEveryWrapping(message) {
  const { payload } = message;
  if (Buffer.isBuffer(payload)) return [message];
  const text = typeof payload === 'string' ? payload : JSON.stringify(payload);
  return [payload, text, Buffer.from(text)].map((wrapped) => ({ ...message, payload: wrapped }));
}

const haEvent = (entity_id, state, device_class = undefined) => ({
  event_type: 'state_changed',
  entity_id,
  event: { entity_id, new_state: { entity_id, state, attributes: { device_class } } },
});
const shelly = (params) => ({ src: 'shellyplus1-a', method: 'NotifyStatus', params });
const deconz = (rest) => ({ t: 'event', e: 'changed', r: 'sensors', id: '14', ...rest });
const hue = (rest) => [
  { type: 'update', id: 'e', data: [{ id: 'm', owner: { rid: 'd' }, ...rest }] },
];
const zwave = (commandClass, property, propertyKey, newValue, nodeId = 12) => ({
  event: 'VALUE_UPDATED',
  nodeId,
  eventBody: { valueId: { commandClass, endpoint: 0, property, propertyKey }, newValue },
});
const MOTION = [113, 'Home Security', 'Motion sensor status'];

/** Model-labelled, and written from the producers' documentation, not captured. */
const MORE = [
  ['zigbee2mqtt/a', { presence_state: 'stationary' }, 'occupied'],
  ['zigbee2mqtt/a', { presence_state: 'motion_and_presence' }, 'occupied'],
  ['zigbee2mqtt/a', { presence_state: 'absence' }, 'vacant'],
  ['zigbee2mqtt/a', { presence: true, motion_state: 'none' }, 'occupied'],
  ['zigbee2mqtt/a', { presence: false, human_motion_state: 'small' }, 'vacant'],
  ['zigbee2mqtt/a', { occupancy: false, state: 'ON', brightness: 20 }, 'vacant'],
  ['zigbee2mqtt/a', { state: 'move', illuminance: 3, linkquality: 9 }, 'occupied'],
  ['zigbee2mqtt/a', { occupancy: null, occupancy_timeout: 90, battery_low: true }, 'ignore'],
  ['zigbee2mqtt/a', { illuminance: 16_000, illuminance_lux: 40 }, 40],
  ['zigbee2mqtt/a', { linkquality: 3, update: { state: 'idle' } }, 'ignore'],
  ['zigbee2mqtt/a/occupancy', true, 'occupied'],
  ['zigbee2mqtt/a/battery_low', true, 'ignore'],
  ['zigbee2mqtt/a/battery', 1, 'ignore'],
  ['zigbee2mqtt/a/availability', 'online', 'ignore'],
  ['zigbee2mqtt/bridge/state', { state: 'offline' }, 'unavailable'],
  ['zigbee2mqtt/bridge/logging', { level: 'info', message: 'x' }, 'ignore'],
  ['zigbee2mqtt/bridge/devices', [{ type: 'Coordinator', ieee_address: '0x1' }], 'ignore'],
  ['zigbee2mqtt/bridge/groups', [{ id: 1, friendly_name: 'all', members: [] }], 'ignore'],
  ['zigbee2mqtt/bridge/groups', [], 'ignore'],
  ['person.robin', 'Work', 'vacant'],
  ['person.robin', 'unknown', 'unavailable'],
  ['zone.home', '2', 'occupied'],
  ['input_boolean.guests', 'on', 'occupied'],
  ['binary_sensor.hall_motion_battery_low', 'on', 'ignore'],
  ['binary_sensor.battery_room_motion', 'on', 'occupied'],
  ['sensor.hall_motion_illuminance', '12.0', 12],
  ['sensor.hall_anything', '1', 'ignore'],
  ['state_changed', haEvent('binary_sensor.x', 'on', 'occupancy'), 'occupied'],
  ['state_changed', haEvent('binary_sensor.motion', 'on', 'battery'), 'ignore'],
  ['state_changed', haEvent('binary_sensor.front', 'on', 'door'), 'ignore'],
  ['state_changed', haEvent('light.kitchen', 'on'), 'ignore'],
  ['state_changed', haEvent('sensor.x', '7', 'illuminance'), 7],
  ['call_service', { event_type: 'call_service', event: { domain: 'light' } }, 'ignore'],
  [undefined, { entity_id: 'binary_sensor.x', state: 'off', attributes: {} }, 'vacant'],
  ['tele/a/SENSOR', { Time: 't', Switch2: 'ON', BH1750: { Illuminance: 9 } }, 'occupied'],
  ['tele/a/SENSOR', { Time: 't', BH1750: { Illuminance: 9 } }, 9],
  ['tele/a/STATE', { Time: 't', Uptime: '0T', POWER: 'ON', Dimmer: 40, Wifi: {} }, 'ignore'],
  ['stat/a/STATUS10', { StatusSNS: { Switch1: 'ON' } }, 'occupied'],
  ['stat/a/RESULT', { Switch1: { Action: 'TOGGLE' } }, 'ignore'],
  ['tele/a/SENSOR', { ZbReceived: { Hall: { Device: '0x1', BatteryPercentage: 1 } } }, 'ignore'],
  ['tele/a/LWT', 'Offline', 'unavailable'],
  ['shellies/a/input/0', 1, 'occupied'],
  ['shellies/a/relay/0', 'on', 'ignore'],
  ['shellies/a/sensor/motion', false, 'vacant'],
  ['shellies/a/sensor/lux', 31, 31],
  [
    'shellies/a/info',
    { sensor: { motion: true }, lux: { value: 2 }, bat: { value: 9 } },
    'occupied',
  ],
  ['shellyplus1-a/online', false, 'unavailable'],
  ['shellyplus1-a/status/switch:0', { id: 0, output: true }, 'ignore'],
  ['shellyplus1-a/status/input:0', { id: 0, state: null }, 'ignore'],
  ['a/events/rpc', shelly({ 'presencezone:200': { value: true, num_objects: 2 } }), 'occupied'],
  ['a/events/rpc', shelly({ 'bthomesensor:201': { value: 1 } }), 'ignore'],
  ['a/events/rpc', shelly({ events: [{ data: { motion: 1, address: 'b' } }] }), 'occupied'],
  ['study/status', 'offline', 'unavailable'],
  ['study/binary_sensor/radar/state', 'OFF', 'vacant'],
  ['study/binary_sensor/status/state', 'ON', 'ignore'],
  ['study/sensor/wifi_signal/state', -61, 'ignore'],
  ['study/sensor/ambient_light/state', '14.2', 14],
  ['study/sensor/ssid/state', 'orange', 'ignore'],
  ['study/switch/engineering_mode/state', 'ON', 'ignore'],
  [undefined, { reachable: false, motion: true }, 'unavailable'],
  [undefined, { active: true, reachable: true, celsius: 20 }, 'ignore'],
  [undefined, { type: 'ZLLPresence', state: { presence: true }, config: { on: true } }, 'occupied'],
  [undefined, hue({ type: 'motion', motion: { motion_report: { motion: true } } }), 'occupied'],
  [undefined, hue({ type: 'light_level', light: { light_level: 20_001 } }), 100],
  [undefined, hue({ type: 'light', on: { on: true } }), 'ignore'],
  [undefined, hue({ type: 'zigbee_connectivity', status: 'connectivity_issue' }), 'unavailable'],
  [undefined, deconz({ state: { lux: 5, dark: true } }), 5],
  [undefined, deconz({ config: { reachable: false } }), 'unavailable'],
  [undefined, deconz({ r: 'lights', state: { on: true, bri: 3 } }), 'ignore'],
  [undefined, { on: true, battery: 87, reachable: true }, 'ignore'],
  [undefined, zwave(...MOTION, 0), 'vacant'],
  [undefined, zwave(113, 'Home Security', 'Cover status', 0), 'ignore'],
  [undefined, zwave(48, 'Any', undefined, true), 'occupied'],
  [undefined, zwave(49, 'Illuminance', undefined, 1), 1],
  [undefined, { event: 'WAKE_UP', nodeId: 12 }, 'ignore'],
  ['zwave/12/113/0/Home_Security/Motion_sensor_status', 0, 'vacant'],
  ['zwave/attic/sensor_binary/endpoint_0/Motion', { value: true }, 'occupied'],
  ['zwave/attic/battery/endpoint_0/isLow', { value: true }, 'ignore'],
  ['zwave/attic/status', { value: true, status: 'Asleep' }, 'ignore'],
  ['zwave/attic/status', { value: false, status: 'Dead' }, 'unavailable'],
  [undefined, { MotionDetected: false }, 'vacant'],
  [undefined, { StatusLowBattery: 1 }, 'ignore'],
  [undefined, { StatusActive: true }, 'ignore'],
  [undefined, { CurrentAmbientLightLevel: 8 }, 8],
  ['pi/11', 0, 'vacant'],
  ['hall/pir/status', 'ON', 'occupied'],
  ['hall/power_meter', 230, 'ignore'],
  [undefined, true, 'occupied'],
  [undefined, { state: 'ON' }, 'occupied'],
];

describe('sensors', () => {
  for (const { source, msg, expect } of samples.presence) {
    it(`reads ${source} as ${expect}`, () => {
      for (const message of inEveryWrapping(msg)) {
        assert.equal(meaningOf(message).replace('unavailable', 'ignore'), expect);
      }
    });
  }

  it('reads other payloads of the same families, also as text and as Buffers', () => {
    for (const [topic, payload, expected] of MORE) {
      for (const message of inEveryWrapping({ topic, payload })) {
        const label = `${topic} ${JSON.stringify(payload)}`;
        assert.doesNotThrow(() => assert.equal(meaningOf(message), expected), label);
      }
    }
  });

  const sensorOf = ([topic, payload, rest]) => reportsOf({ topic, payload, ...rest })[0].sensor;

  it('tells apart sensors that share a topic, or have none', () => {
    const motion = { motion: true };
    const names = [
      ['state_changed', haEvent('binary_sensor.a', 'on')],
      ['state_changed', haEvent('binary_sensor.b', 'on')],
      ['tele/a/SENSOR', { Switch1: 'ON' }],
      ['tele/a/SENSOR', { Switch2: 'ON' }],
      ['tele/a/SENSOR', { ZbReceived: { '0x1': { Occupancy: 1 } } }],
      ['tele/a/SENSOR', { ZbReceived: { '0x2': { Occupancy: 1 } } }],
      [undefined, deconz({ id: '1', state: { presence: true } })],
      [undefined, deconz({ id: '2', state: { presence: true } })],
      [undefined, zwave(...MOTION, 8, 1)],
      [undefined, zwave(...MOTION, 8, 2)],
      ['sensors', { id: 1, motion: true }],
      ['sensors', { id: 2, motion: true }],
      [undefined, motion, { info: { id: 'a' } }],
      [undefined, motion, { info: { id: 'b' } }],
      [undefined, { OccupancyDetected: 1 }, { name: 'Hall' }],
      [undefined, { OccupancyDetected: 1 }, { name: 'Stairs' }],
    ].map(sensorOf);
    assert.equal(new Set(names).size, names.length);
  });

  it('knows one sensor under both of its topics', () => {
    assert.equal(
      sensorOf(['stat/a/RESULT', { Switch1: { Action: 'ON' } }]),
      sensorOf(['tele/a/SENSOR', { Switch1: 'OFF' }]),
    );
    assert.equal(
      sensorOf(['a/status/input:0', { id: 0, state: true }]),
      sensorOf(['a/events/rpc', shelly({ 'input:0': { state: false } })]),
    );
  });

  it('lets a sensor expire early when its own device goes, and no other', () => {
    for (const [topic, payload, goneTopic, gone] of [
      ['zigbee2mqtt/a', { occupancy: true }, 'zigbee2mqtt/a/availability', { state: 'offline' }],
      ['zigbee2mqtt/a', { occupancy: true }, 'zigbee2mqtt/bridge/state', 'offline'],
      ['binary_sensor.a', 'on', 'binary_sensor.a', 'unavailable'],
      ['stat/a/PIR1', 'ON', 'tele/a/LWT', 'Offline'],
      ['shellies/a/status', { motion: true }, 'shellies/a/online', false],
      ['a/binary_sensor/x/state', 'ON', 'a/status', 'offline'],
      [undefined, zwave(...MOTION, 8), undefined, { event: 'DEAD', nodeId: 12 }],
    ]) {
      const room = rig({ presence: true, unavailableTimeout: 60 });
      room.send(payload, topic);
      room.send('offline', 'zigbee2mqtt/ab/availability');
      room.wait(100);
      room.send(gone, goneTopic);
      room.wait(59);
      room.send(gone, goneTopic);
      assert.equal(room.state.occupied, true, topic);
      room.wait(1);
      assert.equal(room.state.occupied, false, topic);
    }
  });

  it("keeps believing a sensor whose name only begins like a lost device's", () => {
    const room = rig({ presence: true, unavailableTimeout: 60 });
    room.send({ occupancy: true }, 'zigbee2mqtt/hallway');
    room.send('offline', 'zigbee2mqtt/hall/availability');
    room.wait(100);
    assert.equal(room.state.occupied, true);
  });
});

describe('commands', () => {
  for (const sample of samples.colors) {
    it(`obeys ${sample.source}`, () => {
      const lamp = rig({ fade: 0 });
      const before = lamp.state;
      lamp.send(sample.payload, 'leds/set', sample.msgExtra);
      const { color, brightness, state, color_temp } = lamp.state;
      if (sample.expect) assert.deepEqual([color.r, color.g, color.b], sample.expect);
      if (sample.noColor && !sample.msgExtra) assert.deepEqual(color, before.color);
      if (sample.kelvin) assert.equal(color_temp, sample.kelvin);
      assert.equal(brightness, Math.round((sample.brightness ?? 1) * 255));
      assert.equal(state, sample.on === false ? 'OFF' : 'ON');
      assert.equal(readInput({ payload: sample.payload, ...sample.msgExtra }).kind, 'command');
    });
  }
});

describe('payloads that could be several things', () => {
  it('go by the documented rules', () => {
    const frame = { channels: 3 };
    for (const [message, kind] of [
      [{ payload: 'ON', topic: 'set' }, 'command'],
      [{ payload: 1, topic: 'a/set' }, 'command'],
      [{ payload: 'ON', topic: 'sunset' }, 'reports'],
      [{ payload: { state: 'OFF' } }, 'reports'],
      [{ payload: { state: 'OFF', transition: 1 } }, 'command'],
      [{ payload: { occupancy: true }, topic: 'set' }, 'reports'],
      [{ payload: 'auto' }, 'command'],
      [{ payload: 'Mood Blobs' }, 'command'],
      [{ payload: 'red', topic: 'hall/motion-light' }, 'command'],
      [{ payload: '001122' }, 'command'],
      [{ payload: [255, 0, 0] }, 'command'],
      [{ payload: [255, 0, 0], frame }, 'frame'],
      [{ payload: 'red', frame }, 'frame'],
      [{ payload: ['red', 'blue'] }, 'frame'],
      [{ payload: [[1, 2, 3]] }, 'frame'],
      [{ payload: [{ r: 1, g: 2, b: 3 }], topic: 'zigbee2mqtt/x' }, 'frame'],
      [{ payload: '1,2,3,4,5,6' }, 'frame'],
      [{ payload: ['red', 'blue'], topic: 'set' }, 'command'],
      [{ payload: Buffer.from('OFF') }, 'reports'],
      [{ payload: Buffer.from('OFF'), frame }, 'frame'],
      [{ payload: Buffer.from('{"motion":true}'), frame }, 'frame'],
      [{ payload: Buffer.from([90, 90, 90]), topic: 'tv/motion' }, 'frame'],
      [{ payload: 'release', frame }, 'release'],
      [{ payload: rig().state, topic: 'leds/state' }, 'echo'],
      [{ payload: '', topic: 'leds/get' }, 'query'],
      [{ payload: 97 }, 'unknown'],
      [{ payload: 'blurple', topic: 'hall' }, 'unknown'],
      [{ payload: { foo: 1 } }, 'unknown'],
      [{ payload: null }, 'unknown'],
    ]) {
      assert.equal(readInput(message).kind, kind, JSON.stringify(message));
    }
  });

  it('are read, or refused with an error for the user, whatever they are', () => {
    const cyclic = { state: {} };
    cyclic.state = cyclic.data = cyclic.color = cyclic.event = cyclic;
    const keys =
      'state event data params events method ZbReceived new_state motion nodeId effect args gradient __proto__';
    const key = fc.constantFrom(...keys.split(' '));
    const payload = fc.oneof(
      fc.anything({ key, withTypedArray: true, withBigInt: true, withNullPrototype: true }),
      fc.constant(cyclic),
    );
    const topic = fc.oneof(fc.constantFrom('set', ...MORE.map(([name]) => name)), fc.anything());
    const check = (message) => {
      try {
        readInput(message);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    };
    fc.assert(fc.property(fc.record({ payload, topic }), check), { numRuns: 1000 });
  });
});

it('reads a list of colours however it is separated', () => {
  for (const text of [
    'red, #00f',
    'rgb(255,0,0), hsl(240, 100%, 50%)',
    '255,0,0; 0,0,255',
    '["red",[0,0,255]]',
  ]) {
    assert.deepEqual(parseColorList(text), [
      { r: 255, g: 0, b: 0 },
      { r: 0, g: 0, b: 255 },
    ]);
  }
  assert.deepEqual(parseColorList('1,2,3'), [{ r: 1, g: 2, b: 3 }]);
  assert.throws(() => parseColorList(' '), /must be a list/);
});
