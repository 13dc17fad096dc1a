import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { InputError } from '../../../lib/base/errors';
import { Fields } from '../../../lib/base/fields';
import { readInput } from '../../../lib/idle/input';
import { HeardList, MOST_HEARD } from '../../../lib/idle/sensors/heard';
import { parseRoles, readSensorRules, ROLES } from '../../../lib/idle/sensors/role-list';
import { fc } from '../../support/property';
import { rig } from './rig';

const { cases } = JSON.parse(
  readFileSync(path.join(__dirname, '../../fixtures/lamp-cases.json'), 'utf8'),
);

const read = (message, fields = {}) => readInput(message, readSensorRules(new Fields(fields)));

/** Such as "12 occupied", "ignored" or "command". */
function meaningOf(message, fields) {
  const input = read(message, fields);
  if (input.kind !== 'reports') return input.kind;
  const words = input.reports.map(({ kind, lux, isUp, place }) => {
    if (kind === 'illuminance') return Math.round(lux);
    return kind === 'sun' ? (isUp ? 'sun up' : 'sun down') : [kind, place].join(' ').trim();
  });
  return words.join(' ') || 'ignored';
}

/** Rows are topic, payload, meaning and other properties. The meanings are model-labelled. */
function check(rows, fields = {}) {
  const wrong = rows.flatMap(([topic, payload, expected, rest]) => {
    const meaning = meaningOf({ topic, payload, ...rest }, fields);
    return meaning === expected ? [] : [`${topic} ${JSON.stringify(payload)} is ${meaning}`];
  });
  assert.deepEqual(wrong, []);
}

function checkEitherWay(rows) {
  check(rows);
  check(rows, { onlySensors: true });
}

describe('cases from public reports', () => {
  for (const { about, config, messages, right } of cases) {
    it(about, () => {
      const room = rig(config);
      for (const { waitSeconds, payload, topic, ...rest } of messages) {
        if (waitSeconds) room.wait(waitSeconds);
        else room.send(payload, topic, rest);
      }
      assert.deepEqual(room.state, { ...room.state, ...right });
    });
  }
});

describe('kinds of report', () => {
  it('reads light as a word, a flag or a quantity', () => {
    checkEitherWay([
      ['zigbee2mqtt/a', { occupancy: true, illumination: 'dim' }, 'dark occupied'],
      ['zigbee2mqtt/a', { light_level: 'twilight' }, 'dark'],
      ['zigbee2mqtt/a', { brightness_state: 'strong' }, 'bright'],
      ['zigbee2mqtt/a', { illuminance_above_threshold: true }, 'bright'],
      ['zigbee2mqtt/a', { illumination: 'bright', illuminance: 7 }, '7'],
      ['zigbee2mqtt/a', { ambient_light: 30 }, '30'],
      ['zigbee2mqtt/a', { illumination: true, led_in_dark: true, battery: 9 }, 'ignored'],
      ['zigbee2mqtt/a/illumination', 'bright', 'bright'],
      ['zigbee2mqtt/a/illuminance_l2', 40, '40'],
      ['hall', { presence: true, dark: false }, 'bright occupied'],
      ['hall', { daylight: false }, 'dark'],
      ['hall/is_dark', true, 'dark'],
      ['hall/daylight', 'ON', 'bright'],
      ['hall/sensor', 'dark', 'dark'],
      ['hall/sensor', '640.5 lx', '641'],
      ['hall/sensor', { value: 1, unit: 'lx' }, '1'],
      ['1/1/2', 1, '1', { knx: { dpt: '7.013' } }],
      ['a/status/illuminance:0', { id: 0, illumination: 'dark' }, 'dark'],
      ['sun.sun', 'above_horizon', 'sun up'],
      ['homeassistant/sun/sun/state', 'below_horizon', 'sun down'],
    ]);
  });

  it('ignores settings and measurements that look like presence or light', () => {
    checkEitherWay(
      [
        ['frigate/hall/motion/state', 'ON'],
        ['frigate/hall/detect/state', 'ON'],
        ['frigate/hall/motion_threshold/state', 30],
        ['zigbee2mqtt/a/led_on_motion', true],
        ['zigbee2mqtt/a/pir_enable', 'ON'],
        ['zigbee2mqtt/a/presence_time', 30],
        ['zigbee2mqtt/a/illuminance_offset', 300],
        ['zigbee2mqtt/bridge/response/device/options', { data: { to: { occupancy: true } } }],
        ['hall/motion_detection_mode', 1],
        ['hall/MOTION_DETECTION_ACTIVE', true],
        ['hall/motion_count', 412],
        ['zigbee2mqtt/a/theme', 'dark'],
        ['zigbee2mqtt/a/led_bright', true],
        ['hall/temperature_target', 21],
        ['radar/sensor/target_1_speed/state', 4],
        ['switch.camera_motion_detection', 'on'],
        ['number.hall_illuminance', '300'],
        ['hall', { battery: 9, config: { motion: true }, previous: { occupancy: true } }],
        ['hall', { state: 'ON', motion: 'calibrating' }],
        ['1/1/3', 1, { knx: { dpt: '5.001' } }],
        ['hall/outside', 1, { unit: '°C' }],
      ].map(([topic, payload, rest]) => [topic, payload, 'ignored', rest]),
    );
  });

  it('reads counts, endpoints and nested values', () => {
    checkEitherWay([
      ['frigate/hall/person/active', 3, 'occupied'],
      ['hall/people_count', 2, 'occupied'],
      ['hall/person/count', 0, 'vacant'],
      ['sensor.hall_person_count', '2', 'occupied'],
      ['hall', { people: 2 }, 'occupied'],
      ['hall', { human_count: 0 }, 'vacant'],
      ['zigbee2mqtt/a', { occupancy_left: false, occupancy_right: true }, 'occupied'],
      ['zigbee2mqtt/a', { occupancy_kitchen: true }, 'occupied'],
      ['zigbee2mqtt/a', { presence_zone2: true }, 'occupied'],
      ['hall', { occupancySensing: { occupancy: { occupied: false } } }, 'vacant'],
      ['hall', { illuminanceMeasurement: { measuredValue: 20_001 } }, '100'],
      ['hall', { endpoints: { 1: { msOccupancySensing: { occupancy: 1 } } } }, 'occupied'],
      ['hall', { path: { attributeName: 'occupancy' }, value: { occupied: true } }, 'occupied'],
      ['hub', { name: 'motion', value: 'active', deviceId: 7 }, 'occupied'],
      ['hub', { name: 'illuminance', value: 1, deviceId: 7 }, '1'],
      ['hub', { name: 'battery', value: 1, deviceId: 7 }, 'ignored'],
      ['StateEvent', '1', '1', { item: 'Hall_Lux' }],
      [undefined, { effect: 'fire', args: { motion: 2 } }, 'command'],
    ]);
  });

  it('tells apart items that share a topic', () => {
    const names = [1, 2].flatMap((id) =>
      [
        ['ON', { item: `Motion_${id}` }],
        [true, { knx: { destination: `1/1/${id}` } }],
        [true, { deviceId: `a${id}` }],
        [{ sensor: `b${id}`, motion: true }],
        [{ name: 'motion', value: 'active', deviceId: id }],
      ].map(([payload, rest]) => read({ topic: 'events', payload, ...rest }).reports[0].sensor),
    );
    assert.equal(new Set(names).size, 10);
  });
});

describe("Home Assistant's nodes", () => {
  const ENTITIES = [
    ['binary_sensor.a', 'on', { device_class: 'motion' }, 'occupied'],
    ['binary_sensor.a_battery', 'off', { device_class: 'occupancy' }, 'vacant'],
    ['binary_sensor.a', 'unavailable', { device_class: 'presence' }, 'unavailable'],
    ['binary_sensor.a', 'on', { device_class: 'light' }, 'bright'],
    ['binary_sensor.a', 'off', { device_class: 'light' }, 'dark'],
    ['binary_sensor.a_motion', 'on', { device_class: 'tamper' }, 'ignored'],
    ['binary_sensor.a', 'on', { device_class: 'window' }, 'ignored'],
    ['sensor.a', '500', { device_class: 'illuminance' }, '500'],
    ['sensor.a', '1', { unit_of_measurement: 'lx' }, '1'],
    ['sensor.a', 'bright', { device_class: 'enum' }, 'bright'],
    ['sensor.a_motion', '1', { device_class: 'temperature' }, 'ignored'],
    ['sensor.a_presence', '30', { unit_of_measurement: 's' }, 'ignored'],
    ['sensor.a_person_count', '2', { unit_of_measurement: 'objects' }, 'occupied'],
    ['person.a', 'home', {}, 'occupied'],
    ['sun.sun', 'below_horizon', {}, 'sun down'],
    ['light.a', 'on', { brightness: 20 }, 'ignored'],
    ['switch.a_motion_detection', 'on', {}, 'ignored'],
  ];
  const change = (entity) => ({ entity_id: entity.entity_id, old_state: null, new_state: entity });
  const event = (entity) => ({
    event_type: 'state_changed',
    entity_id: entity.entity_id,
    event: change(entity),
  });
  const NODES = {
    'events: state': (one) => [one.entity_id, one.state, { data: change(one) }],
    'trigger: state': (one) => [one.entity_id, one.state, { data: event(one) }],
    'poll state': (one) => [one.entity_id, one.state, { data: one }],
    'current state': (one) => ['earlier', one.state, { data: one }],
    'events: all': (one) => ['state_changed', event(one)],
    'get entities': (one) => [undefined, [one]],
    'get entities, split': (one) => [undefined, one],
    device: (one) => ['3f9a', { platform: 'device', entity_id: one.entity_id, to_state: one }],
  };
  for (const [name, messageOf] of Object.entries(NODES)) {
    it(`reads ${name}`, () => {
      const rows = ENTITIES.map(([entity_id, state, attributes, meaning]) => {
        const [topic, payload, rest] = messageOf({ entity_id, state, attributes });
        return [topic, payload, meaning, rest];
      });
      check(rows, { onlySensors: true });
    });
  }

  it("ignores a lamp's own occupancy", () => {
    const attributes = { device_class: 'occupancy', source: 'glowline' };
    const entity = { entity_id: 'binary_sensor.shelf_occupancy', state: 'on', attributes };
    checkEitherWay([['state_changed', event(entity), 'ignored']]);
  });

  it("ignores the client's own events", () => {
    const rest = { event_type: 'home_assistant_client' };
    checkEitherWay([['home_assistant_client:ready', 'ready', 'ignored', rest]]);
  });
});

describe('onlySensors', () => {
  const OTHERS = [
    ['zigbee2mqtt/plug', { state: 'ON' }, 'occupied'],
    ['zigbee2mqtt/plug', Buffer.from('{"state":"ON"}'), 'occupied'],
    ['zigbee2mqtt/plug/state', 'ON', 'occupied'],
    ['zigbee2mqtt/valve', { state: 'ON', battery: 80 }, 'occupied'],
    ['zigbee2mqtt/bulb', { state: 'OFF', brightness: 9 }, 'command'],
    ['zigbee2mqtt/bulb/set', { state: 'OFF' }, 'command'],
    ['zigbee2mqtt/bulb/get', { state: '' }, 'query'],
    ['zigbee2mqtt/button/action', 'release', 'release'],
    ['zigbee2mqtt/heater/set', { occupancy: true }, 'occupied'],
    ['zigbee2mqtt/a/movement_detection', 'ON', 'occupied'],
    ['home/bulb', { state: 'ON', brightness: 9, linkquality: 9 }, 'command'],
    ['home/fridge', { state: 'ON', power: 12 }, 'occupied'],
    ['study/light/desk/state', { state: 'ON', brightness: 9 }, 'command'],
    ['stat/plug/POWER', 'ON', 'occupied'],
    ['wled/desk/c', '#FF0000', 'command'],
    ['frigate/drive/car', 1, 'occupied'],
    ['frigate/hall/person/snapshot', Buffer.from([255, 216, 255, 224, 0, 16]), 'frame'],
    ['switch.kettle', 'on', 'occupied'],
    ['StateEvent', 'ON', 'occupied', { item: 'Kitchen_Light' }],
    ['home/weather', { wind: 3 }, 'unknown'],
  ];

  it('ignores other devices, and what they are told', () => {
    const rows = OTHERS.map(([topic, payload, , rest]) => [topic, payload, 'ignored', rest]);
    check([...rows, ['zigbee2mqtt/a/log', '{"broken', 'ignored']], { onlySensors: true });
  });

  it('leaves them their meaning when it is missing', () => check(OTHERS));

  it('keeps plain sensors, frames and commands', () => {
    checkEitherWay([
      ['gpio/17', 1, 'occupied'],
      ['sensors/hall', 'ON', 'occupied'],
      ['stairs/last_step', 'ON', 'occupied'],
      ['motion/front_door', 'ON', 'occupied'],
      ['stat/porch/PIR1', 'ON', 'occupied'],
      ['input_boolean.guests', 'on', 'occupied'],
      ['zigbee2mqtt/hall', true, 'occupied'],
      ['zigbee2mqtt/radar', { state: 'presence', linkquality: 9 }, 'occupied'],
      ['zigbee2mqtt/hall/availability', 'offline', 'unavailable'],
      [undefined, { state: 'ON' }, 'occupied'],
      ['leds/shelf/set', { state: 'OFF', linkquality: 9 }, 'command'],
      ['homeassistant/light/shelf/set', 'ON', 'command'],
      ['switch.tv', 'fire', 'command', { data: { new_state: { state: 'on' } } }],
      ['switch.tv', { color: 'red' }, 'command'],
      ['zigbee2mqtt/set', { state: 'ON' }, 'command'],
      ['zigbee2mqtt/button', 'toggle', 'command'],
      ['homekit', { Brightness: 40 }, 'command'],
      ['hall/motion-light', 'red', 'command'],
      ['tv', ['red', 'blue'], 'frame'],
      ['zigbee2mqtt/hall', 'red', 'frame', { frame: {} }],
      [undefined, 'blurple', 'unknown'],
    ]);
  });
});

it('takes the bare name of a script as a command', () => {
  const rules = { roles: new Map(), onlySensors: true, isScript: (name) => name === 'Slow swirl' };
  for (const topic of [undefined, 'set', 'remote']) {
    assert.equal(
      readInput({ topic, payload: 'Slow swirl' }, rules).command.pattern.name,
      'Slow swirl',
    );
  }
  assert.equal(readInput({ payload: 'Fast swirl' }, rules).kind, 'unknown');
});

describe('roles', () => {
  const withRole = (name, role, rows) => {
    for (const onlySensors of [false, true])
      check(rows, { onlySensors, sensors: JSON.stringify([{ name, role }]) });
  };

  it('make presence of whatever the sensor sends', () => {
    withRole('zigbee2mqtt/a', 'presence', [
      ['zigbee2mqtt/a', { contact: false, battery_low: false }, 'occupied'],
      ['zigbee2mqtt/a', { battery_low: true, alarm_1: false }, 'vacant'],
      ['zigbee2mqtt/a', { state: 'ON', brightness: 9, linkquality: 9 }, 'occupied'],
      ['zigbee2mqtt/a', { occupancy: true, illuminance: 5 }, '5 occupied'],
      ['zigbee2mqtt/a', { battery: 80, linkquality: 9 }, 'ignored'],
      ['zigbee2mqtt/a', { dark: true }, 'dark'],
      ['zigbee2mqtt/a', { keep_time: 30, led: true, battery: 80 }, 'ignored'],
      ['zigbee2mqtt/a', { occupancy: null, self_test: true }, 'ignored'],
      ['zigbee2mqtt/a/battery', 80, 'ignored'],
      ['zigbee2mqtt/a/availability', 'online', 'ignored'],
      ['zigbee2mqtt/a/availability', 'offline', 'unavailable'],
    ]);
    withRole('mat', 'presence', [
      ['mat', 63, 'occupied'],
      ['mat', 'closed', 'vacant'],
      ['mat', { id: 3, weight: 63 }, 'occupied'],
      ['mat', { AM2301: { DewPoint: 9 } }, 'ignored'],
      ['mat/set', 'red', 'command'],
    ]);
    withRole('binary_sensor.door', 'presence', [
      [
        'state_changed',
        {
          entity_id: 'binary_sensor.door',
          new_state: { state: 'on', attributes: { device_class: 'door' } },
        },
        'occupied',
      ],
    ]);
  });

  it('make light of it', () => {
    withRole('a', 'light', [
      ['a', 1, '1'],
      ['a', '320', '320'],
      ['a', 'ON', 'bright'],
      ['a', { ldr: 40, temperature: 20 }, '40'],
      ['a', { occupancy: true, illuminance: 5 }, '5'],
      ['a', { occupancy: true }, 'ignored'],
    ]);
  });

  it('ignore a sensor, or all below a device', () => {
    withRole('hall', 'ignore', [
      ['hall', { occupancy: true, illuminance: 5 }, 'ignored'],
      ['hall', { state: 'OFF', brightness: 9 }, 'ignored'],
      ['hall', 'blurple', 'ignored'],
      ['hall/pir', 'ON', 'ignored'],
      ['hall/set', 'ON', 'command'],
      ['hallway', 'ON', 'occupied'],
    ]);
    for (const name of ['porch/Switch1', 'tele/porch/SENSOR'])
      withRole(name, 'ignore', [['tele/porch/SENSOR', { Switch1: 'ON' }, 'ignored']]);
  });

  it('place a sensor at one end', () => {
    withRole('stat/stairs/POWER', 'start', [['stat/stairs/POWER', 'ON', 'occupied start']]);
    withRole('zigbee2mqtt/top', 'end', [
      ['zigbee2mqtt/top', { occupancy: false, illuminance: 5 }, '5 vacant end'],
      ['zigbee2mqtt/top/occupancy', true, 'occupied end'],
    ]);
  });

  it('are refused with the reason if they are wrong', () => {
    assert.throws(() => parseRoles('{"a": "light"}'), /must be a list/);
    assert.throws(() => parseRoles('[{"name": "a", "role": "sound"}]'), /one of presence, light/);
  });

  it('read anything, or refuse it with an error for the user', () => {
    const key = fc.constantFrom('state', 'value', 'name', 'contact', 'motion', 'unit', '__proto__');
    const message = fc.record({
      topic: fc.constantFrom('a', 'a/b', 'zigbee2mqtt/a/b', 'sensor.a', undefined),
      payload: fc.anything({ key, withBigInt: true, withNullPrototype: true }),
    });
    const property = fc.property(message, fc.constantFrom(...ROLES), (one, role) => {
      try {
        const input = read(one, { onlySensors: true, sensors: [{ name: one.topic ?? '', role }] });
        new HeardList().noteReadings(input.readings ?? [], 0);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    });
    fc.assert(property, { numRuns: 500 });
  });
});

describe('the list of what was heard', () => {
  const note = (list, topic, payload, now) =>
    list.noteReadings(read({ topic, payload }).readings, now);

  it('keeps the last of each kind, with its age', () => {
    const list = new HeardList();
    note(list, 'hall', { occupancy: true, illuminance: 4.04 }, 0);
    note(list, 'hall', { battery: 80 }, 7000);
    assert.deepEqual(list.list(9500), [
      {
        name: 'hall',
        said: [
          { readAs: 'presence', value: 'occupied', age: 9 },
          { readAs: 'light', value: '4 lx', age: 9 },
          { readAs: 'ignored', value: '{battery: 80}', age: 2 },
        ],
      },
    ]);
  });

  it('is bounded, and forgets what was ignored first', () => {
    const list = new HeardList();
    note(list, 'z/pir', true, 0);
    for (let plug = 0; plug < 2 * MOST_HEARD; plug++) note(list, `plug${plug}`, 230, plug);
    const names = list.list(1000).map(({ name }) => name);
    assert.deepEqual([names.length, names[0]], [MOST_HEARD, 'z/pir']);
  });
});
