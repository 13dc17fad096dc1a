import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { MOST_SENSORS } from '../../../lib/idle/room';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';
import { rig } from './rig';

process.env.TZ = 'Europe/Berlin';

const LAMP = [200, 100, 50];
const DARK = [0, 0, 0];
const HOUR = 3600;
const at = (time) => ({ clock: new FakeClock(new Date(time).getTime()) });

describe('an evening', () => {
  it('goes from dark to lamp to film to lamp to dark, and reports each change once', () => {
    const room = rig({ presence: true }, at('2026-01-10T19:00'));
    assert.deepEqual([room.pixels, room.status], [DARK, 'off: nobody there']);
    room.send({ occupancy: true }, 'door');
    room.send({ presence: true }, 'sofa');
    room.wait(60);
    room.send({ occupancy: false }, 'door');
    room.wait(HOUR - 60);
    assert.deepEqual([room.pixels, room.status], [LAMP, '#c86432, occupied']);

    room.play(2 * HOUR);
    assert.equal(room.updates.filter(({ passed }) => passed).length, 2 * HOUR);
    room.wait(3.9);
    assert.equal(room.mode, 'live');
    room.wait(6.1);
    assert.deepEqual(room.pixels, LAMP);

    room.send({ presence: false }, 'sofa');
    room.wait(119);
    room.send({ presence: false, battery: 80 }, 'sofa');
    assert.deepEqual([room.pixels, room.status], [LAMP, '#c86432, off at 22:02:10']);
    room.wait(2.1);
    assert.deepEqual(room.pixels, DARK);
    assert.deepEqual(
      room.states.map(({ mode, occupied }) => `${mode} ${occupied}`),
      ['off false', 'idle true', 'live true', 'idle true', 'idle false', 'off false'],
    );
    assert.equal(room.clock.pendingTimers, 0);
  });

  it('passes frames in an empty room, and ends them at once on "release"', () => {
    const room = rig({ presence: true, fade: 0 });
    room.play(10);
    assert.equal(room.mode, 'live');
    room.send('release');
    assert.deepEqual([room.mode, room.pixels], ['off', DARK]);
  });

  it('does not take a source that redraws one Buffer for frozen', () => {
    const room = rig({ frozenIsSilent: true });
    const canvas = Buffer.alloc(3);
    for (let second = 1; second < 20; second++, room.wait(1))
      room.send(canvas.fill(second), undefined, { frame: {} });
    assert.equal(room.mode, 'live');
  });

  it('counts black or frozen frames as silence only when asked to', () => {
    for (const [option, pixels] of [
      ['blackIsSilent', DARK],
      ['frozenIsSilent', [9, 9, 9]],
    ]) {
      const [plain, strict] = [rig(), rig({ [option]: true })];
      for (const room of [plain, strict]) {
        room.play(3);
        room.play(2, () => pixels);
        assert.deepEqual(room.pixels, pixels);
        room.play(60, () => pixels);
      }
      assert.deepEqual([plain.pixels, strict.pixels], [pixels, LAMP]);
      strict.play(1);
      assert.equal(strict.mode, 'live');
    }
  });

  it('dims as a warning, and recovers when somebody moves', () => {
    const room = rig({ presence: true, warning: 20 });
    room.send(true);
    room.send(false);
    room.wait(99);
    assert.deepEqual(room.pixels, LAMP);
    room.wait(3);
    assert.deepEqual([room.pixels, room.state.brightness], [[120, 60, 30], 255]);
    room.send(true);
    room.wait(HOUR);
    assert.deepEqual(room.pixels, LAMP);
  });
});

describe('the table of sensors', () => {
  it('times each pulse afresh, but not the presence that a battery report repeats', () => {
    const room = rig({ presence: true, pulse: true });
    const report = (battery) => room.send({ occupancy: true, battery, linkquality: 1 }, 'pir');
    report(90);
    room.wait(100);
    report(90);
    room.wait(119);
    assert.deepEqual([room.mode, room.state.occupied], ['idle', true]);
    room.wait(1);
    assert.deepEqual([room.mode, room.state.occupied], ['off', false]);
    report(89);
    assert.equal(room.mode, 'off');
    report(89);
    assert.equal(room.mode, 'idle');
  });

  it('gives up on a silent sensor, unless told to believe it for ever', () => {
    const [wary, trusting] = [600, 0].map((sensorTimeout) =>
      rig({ presence: true, sensorTimeout }),
    );
    for (const room of [wary, trusting]) {
      room.send(true);
      room.wait(719);
      assert.equal(room.mode, 'idle');
      room.wait(1);
    }
    assert.deepEqual([wary.mode, trusting.mode], ['off', 'idle']);
  });

  it('is bounded, and forgets cleared sensors before occupied ones', () => {
    const room = rig({ presence: true });
    room.send(true, 'sofa');
    for (let index = 0; index < 2 * MOST_SENSORS; index++) {
      room.send(true, `guest/${index}`);
      room.send(false, `guest/${index}`);
    }
    assert.equal(room.light.remember().sensors.length, MOST_SENSORS);
    room.wait(HOUR);
    assert.equal(room.mode, 'idle');
  });
});

describe('the illuminance limit', () => {
  const sense = (room, occupancy, illuminance) => room.send({ occupancy, illuminance }, 'pir');

  it('waits for dusk, and is not fooled by the strip, nor by an old reading of it', () => {
    const room = rig({ presence: true, darkBelow: 20 });
    sense(room, true, 300);
    assert.equal(room.status, 'off: bright enough');
    sense(room, true, 10);
    sense(room, true, 150);
    room.wait(600);
    assert.equal(room.mode, 'idle');
    sense(room, false, 150);
    room.wait(600);
    sense(room, true, 150);
    assert.equal(room.mode, 'idle');
    sense(room, false, 150);
    room.wait(600);
    sense(room, true, 80);
    assert.equal(room.mode, 'off');
  });

  it('does not light a room that was left before dusk', () => {
    const room = rig({ presence: true, darkBelow: 20 });
    sense(room, true, 300);
    sense(room, false, 10);
    assert.equal(room.mode, 'off');
  });

  it('stops believing a light sensor that has died', () => {
    const room = rig({ presence: true, darkBelow: 20 });
    room.send({ lux: 300 }, 'window');
    room.wait(3 * HOUR);
    room.send(true);
    assert.equal(room.mode, 'off');
    room.wait(HOUR);
    assert.equal(room.mode, 'idle');
  });
});

describe('the night', () => {
  const NIGHT = { nightStart: '23:00', nightEnd: '6:30', nightColor: 'red', nightBrightness: 20 };
  const NIGHT_LIGHT = [51, 0, 0];

  for (const [evening, hours] of [
    ['2026-01-10', 7.5],
    ['2026-03-28', 6.5],
    ['2026-10-24', 8.5],
  ]) {
    it(`lasts ${hours} hours from ${evening}`, () => {
      const room = rig({ ...NIGHT, fade: 0 }, at(`${evening}T22:59:59`));
      assert.deepEqual(room.pixels, LAMP);
      room.wait(1);
      assert.deepEqual(room.pixels, NIGHT_LIGHT);
      room.wait(hours * HOUR - 1);
      assert.equal(room.updates.length, 2);
      room.wait(1);
      assert.deepEqual(room.pixels, LAMP);
    });
  }

  it('follows a clock that is set, which leaves the off delay alone', () => {
    const room = rig({ ...NIGHT, presence: true }, at('2026-01-10T12:00'));
    room.send(true);
    room.send(false);
    room.clock.jumpWallTime(12 * HOUR * 1000);
    room.wait(119);
    assert.deepEqual(room.pixels, NIGHT_LIGHT);
  });

  it('yields to a command until the light has been off', () => {
    const room = rig({ ...NIGHT, fade: 0 }, at('2026-01-10T23:30'));
    room.set({ brightness: 255 });
    assert.deepEqual(room.pixels, [255, 0, 0]);
    room.set('off');
    room.set('on');
    assert.deepEqual(room.pixels, NIGHT_LIGHT);
  });
});

describe('switching by command', () => {
  it('stops a film, and resumes it from its newest frame', () => {
    const room = rig({ fade: 0 });
    room.play(2);
    room.set('OFF');
    room.play(3);
    assert.deepEqual([room.pixels, room.status], [DARK, 'off: switched off']);
    room.set('toggle');
    assert.deepEqual([room.mode, room.pixels], ['live', [2, 20, 30]]);
  });

  it('lets a new stream play after "off" only with that option', () => {
    const rooms = [false, true].map((wake) => rig({ wake }));
    for (const room of rooms) {
      room.play(1);
      room.set('off');
      room.play(9);
      assert.equal(room.mode, 'off');
      room.wait(24 * HOUR);
      room.play(1);
    }
    assert.deepEqual(
      rooms.map(({ mode }) => mode),
      ['off', 'live'],
    );
    rooms[1].wait(10);
    assert.equal(rooms[1].mode, 'off');
  });

  it('holds "on" in an empty room for the manual hold, or until "auto"', () => {
    const room = rig({ presence: true });
    room.set('on');
    room.wait(HOUR - 1);
    assert.equal(room.mode, 'idle');
    room.wait(1);
    assert.equal(room.mode, 'off');
    room.set('on');
    room.set({ state: 'AUTO' });
    assert.equal(room.mode, 'off');
  });

  it('holds "off" while somebody sleeps, and lights the next visit', () => {
    const room = rig({ presence: true });
    room.send(true);
    room.set('off');
    room.wait(3 * HOUR);
    room.send(true);
    assert.equal(room.mode, 'off');
    room.send(false);
    room.wait(120);
    room.send(true);
    assert.equal(room.mode, 'idle');
  });

  it('leaves the sensors in charge after a change of colour, or off and on again', () => {
    for (const commands of [[{ state: 'ON', color: 'blue' }], ['off', 'on']]) {
      const room = rig({ presence: true });
      room.send(true);
      commands.forEach(room.set);
      room.send(false);
      room.wait(119);
      assert.equal(room.mode, 'idle');
      room.wait(1);
      assert.equal(room.mode, 'off');
    }
  });

  it("merges HomeKit's parts, also by way of white", () => {
    const room = rig({ fade: 0 });
    [{ Saturation: 0 }, { Hue: 240 }, { Saturation: 100 }, { Brightness: 40 }].forEach((part) =>
      room.send(part),
    );
    assert.deepEqual(room.pixels, [0, 0, 102]);
  });

  it('takes a brightness of zero as off, and comes back from it', () => {
    const room = rig({ fade: 0 });
    room.set({ brightness: 0 });
    assert.equal(room.state.state, 'OFF');
    room.set({ brightness: 51 });
    assert.deepEqual(room.pixels, [40, 20, 10]);
    room.set('off');
    room.set({ brightness: 255 });
    assert.equal(room.mode, 'off');
  });

  it('changes nothing by a command with a bad part', () => {
    const room = rig();
    assert.throws(() => room.set({ state: 'OFF', brightness: 9, effect: 'rainbo' }), /rainbow/);
    assert.throws(() => room.set({ effect: 'fire', args: { nope: 1 } }), /no argument "nope"/);
    room.wait(5);
    assert.deepEqual([room.states.length, room.updates.length], [1, 1]);
  });
});

describe("a dashboard's controls", () => {
  it('set one thing each, and the status tells what shows', () => {
    for (const onlySensors of [false, true]) {
      const room = rig({ fade: 0, onlySensors });
      for (const [topic, payload, status] of [
        ['brightness', 1, '#c86432 at 1%'],
        ['brightness', 0, 'off: switched off'],
        ['brightness', Buffer.from('40'), '#c86432 at 40%'],
        ['brightness', '100', '#c86432'],
        ['brightness', '', '#c86432'],
        ['hall/brightness', 40, '#c86432'],
        ['color', 'rgb(1, 2, 3)', '#010203'],
        ['color', { r: 4, g: 5, b: 6, a: 1 }, '#040506'],
        ['color', '2700K', '#ffad58'],
        ['set', { color_temp: 3000 }, '3000 K'],
        ['effect', 'Candle', 'candle'],
        ['effect', 'none', '3000 K'],
        ['power', false, 'off: switched off'],
        ['power', 'toggle', '3000 K'],
        ['power', 0, 'off: switched off'],
        ['power', 'ON', '3000 K'],
      ]) {
        room.send(payload, topic);
        assert.equal(room.status, status, `${topic} ${payload}`);
      }
    }
  });

  it('refuse a value that does not fit the topic', () => {
    const room = rig();
    for (const [topic, payload, reason] of [
      ['brightness', 255, /"brightness", which takes a number from 0 to 100/],
      ['power', 12.5, /"power", which takes true, false/],
      ['color', 'blurple', /blurple/],
      ['effect', 'rainbo', /rainbow/],
      [undefined, 40, /the topic "brightness"/],
    ])
      assert.throws(() => room.send(payload, topic), reason);
    assert.equal(room.states.length, 1);
  });
});

describe('memory', () => {
  const redeploy = (room, fields) =>
    rig(fields, { clock: new FakeClock(room.clock.wallTime()), stored: room.light.remember(true) });

  it('keeps every kind of look', () => {
    for (const command of [
      { color_temp: 2700, brightness: 99 },
      { Hue: 200 },
      { r: 1, g: 2, b: 3, w: 4 },
      { gradient: ['red', 'blue'] },
      ['red', 'lime'],
      { effect: 'solid', args: { color: 'teal' } },
      'off',
    ]) {
      const room = rig({ fade: 0 });
      room.set(command);
      const again = redeploy(room, { timeout: 9 });
      assert.deepEqual([again.state, again.pixels], [room.state, room.pixels]);
    }
  });

  it("gives way to an edit of the node's own colour", () => {
    const room = rig();
    room.set({ color: 'blue', brightness: 9 });
    assert.deepEqual(redeploy(room, { color: 'lime' }).pixels, [0, 255, 0]);
  });

  it('leaves nobody in the dark, and goes on counting', () => {
    const room = rig({ presence: true });
    room.send(true, 'sofa');
    const again = redeploy(room, { presence: true });
    assert.deepEqual(again.pixels, LAMP);
    again.send(false, 'sofa');
    again.wait(100);
    const third = redeploy(again, { presence: true });
    assert.equal(third.mode, 'idle');
    third.wait(20);
    assert.equal(third.mode, 'off');
  });

  it('holds "on" no longer than usual on a computer that starts with its clock in the past', () => {
    const fields = { presence: true, manualHold: 600 };
    const room = rig(fields);
    room.set('on');
    const again = rig(fields, { clock: new FakeClock(0), stored: room.light.remember() });
    again.wait(599);
    assert.equal(again.mode, 'idle');
    again.wait(2);
    assert.equal(again.mode, 'off');
  });

  it('reads version 1 as it was first written, and refuses one that it does not know', () => {
    const stored = {
      version: 1,
      ownLamp: { color: { r: 200, g: 100, b: 50 }, brightness: 1 },
      lamp: { kelvin: 2200, brightness: 0.2, effect: 'candle', args: '{}' },
      power: 'off',
      since: 1768071600000,
      sensors: [['sofa', 1768071700000]],
    };
    const room = rig({}, { stored });
    assert.deepEqual(room.light.remember(), stored);
    assert.deepEqual([room.mode, room.state.effect, room.state.occupied], ['off', 'candle', true]);
    assert.throws(() => rig({}, { stored: { ...stored, version: 2 } }), /version 1/);
  });
});

describe('any order of events', () => {
  const sensor = fc.constantFrom('a', 'b', 'c');
  const message = fc.oneof(
    fc.tuple(fc.constantFrom(true, false, 'unavailable', { battery: 5 }), sensor),
    fc.tuple(fc.record({ lux: fc.constantFrom(1, 100, 200) }), sensor),
    fc.tuple(
      fc.constantFrom(
        'on',
        'off',
        'auto',
        'toggle',
        'red',
        { brightness: 0 },
        { state: 'ON', brightness: 9, transition: 2 },
      ),
      fc.constant('set'),
    ),
    fc.tuple(fc.constantFrom(Buffer.from([1, 2, 3]), Buffer.alloc(6), 'release')),
  );
  const pause = fc.constantFrom(0, 0.1, 1, 5, 29, 30, 100, 700);
  const history = fc.array(fc.tuple(message, pause), { maxLength: 25 });
  const flag = fc.boolean();
  const options = fc.record({
    pulse: flag,
    wake: flag,
    blackIsSilent: flag,
    frozenIsSilent: flag,
    liveFade: fc.constantFrom(0, 1),
    warning: fc.constantFrom(0, 10, 99),
    darkBelow: fc.constantFrom('', 50),
    whenOff: fc.constantFrom('black', 'release'),
  });
  const TIMES = { presence: true, offDelay: 30, manualHold: 200, sensorTimeout: 600, fps: 5 };
  const isDark = ({ pixels }) => pixels === 'released' || pixels.every((value) => value === 0);

  function afterAny(check) {
    const run = (fields, events) => {
      const room = rig({ ...TIMES, ...fields });
      for (const [[payload, topic], seconds] of events) {
        room.send(payload, topic);
        room.wait(seconds);
      }
      check(room);
      room.states
        .slice(1)
        .forEach((state, index) => assert.notDeepEqual(state, room.states[index]));
    };
    fc.assert(fc.property(options, history, run));
  }

  it('ends dark and at rest when nothing more is heard', () => {
    afterAny((room) => {
      room.wait(600 + 30 + 3);
      assert.ok(isDark(room));
      assert.deepEqual([room.mode, room.state.occupied], ['off', false]);
      room.wait(600);
      assert.equal(room.clock.pendingTimers, 0);
    });
  });

  it('gives light to the next visit after that, with no command', () => {
    afterAny((room) => {
      room.wait(633);
      room.send(true, 'a');
      room.wait(2);
      assert.ok(!isDark(room));
    });
  });

  it('keeps a dark, occupied room lit on "auto", whatever other sensors say', () => {
    afterAny((room) => {
      room.set('auto');
      room.send({ occupancy: true, lux: 1 }, 'sofa');
      room.send({ occupancy: false, lux: 500 }, 'a');
      room.wait(8);
      assert.equal(room.mode, 'idle');
      assert.ok(!isDark(room));
    });
  });

  it('agrees with a plain model of several sensors', () => {
    const events = fc.array(fc.tuple(sensor, fc.boolean(), pause), { maxLength: 40 });
    const run = (reports) => {
      const room = rig({ ...TIMES, sensorTimeout: 0, fade: 0 });
      const occupied = new Set();
      let emptyFor = Infinity;
      for (const [name, isOccupied, seconds] of reports) {
        room.send(isOccupied, name);
        room.wait(seconds);
        if (isOccupied) occupied.add(name);
        else occupied.delete(name);
        emptyFor = occupied.size > 0 ? 0 : emptyFor + seconds * 1000;
        assert.equal(isDark(room), emptyFor >= 30_000);
      }
    };
    fc.assert(fc.property(events, run));
  });
});
