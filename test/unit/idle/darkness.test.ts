import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FakeClock } from '../../support/fake-clock';
import { rig } from './rig';

process.env.TZ = 'Europe/Berlin';

const HOUR = 3600;
const BERLIN = { latitude: 52.52, longitude: 13.4 };
const SVALBARD = { latitude: 78.22, longitude: 15.65 };
const AFTER_DARK = { presence: true, afterDark: true, fade: 0, offDelay: 0 };
const at = (time) => ({ clock: new FakeClock(new Date(time).getTime()) });

function lightsAVisit(room) {
  room.send(true, 'pir');
  const isLit = room.mode === 'idle';
  room.send(false, 'pir');
  room.wait(5);
  return isLit;
}

/** The times of day, over the next 24 hours, at which something changes. */
function changesOf(room, look) {
  const times = [];
  for (let minute = 0, before = look(); minute < 1440; minute++) {
    room.wait(60);
    if (look() !== before) times.push(new Date(room.clock.wallTime()).toTimeString().slice(0, 5));
    before = look();
  }
  return times;
}

describe('only after dark', () => {
  it('goes by lux, else by a word, else by the sun as reported, else by its position', () => {
    const room = rig({ ...AFTER_DARK, ...BERLIN }, at('2026-06-21T12:00'));
    assert.equal(lightsAVisit(room), false);
    for (const [payload, topic, isDark] of [
      ['below_horizon', 'sun.sun', true],
      [{ illumination: 'bright' }, 'radar', false],
      ['below_horizon', 'sun.sun', false],
      [{ lux: 49 }, 'window', true],
      [{ illumination: 'bright' }, 'radar', true],
      [{ lux: 50 }, 'window', false],
    ]) {
      room.send(payload, topic);
      assert.equal(lightsAVisit(room), isDark, JSON.stringify(payload));
    }
  });

  it('falls back on the sun when the light sensor dies', () => {
    const room = rig({ ...AFTER_DARK, ...BERLIN }, at('2026-06-21T10:00'));
    room.send({ illuminance: 3 }, 'zigbee2mqtt/cellar');
    room.wait(6 * HOUR);
    assert.equal(lightsAVisit(room), true);
    room.send('offline', 'zigbee2mqtt/cellar/availability');
    assert.equal(lightsAVisit(room), false);
  });

  it("believes Home Assistant's sun all day, and gives light if nothing tells", () => {
    const room = rig(AFTER_DARK);
    assert.equal(lightsAVisit(room), true);
    room.send('above_horizon', 'sun.sun');
    room.wait(16 * HOUR);
    assert.equal(lightsAVisit(room), false);
  });

  it('lights somebody who is there at sunset', () => {
    const room = rig({ ...AFTER_DARK, ...BERLIN, sensorTimeout: 0 }, at('2026-12-21T12:00'));
    room.send(true, 'sofa');
    assert.deepEqual(
      changesOf(room, () => room.mode),
      ['15:54'],
    );
  });

  it('knows polar day and night', () => {
    for (const [time, isDark] of [
      ['2026-06-21T00:30', false],
      ['2026-12-21T12:00', true],
    ])
      assert.equal(lightsAVisit(rig({ ...AFTER_DARK, ...SVALBARD }, at(time))), isDark);
  });

  for (const report of [{ lux: 200 }, { illumination: 'bright' }]) {
    it(`does not take its own ${JSON.stringify(report)} for day`, () => {
      const room = rig({ ...AFTER_DARK, ...BERLIN }, at('2026-12-21T22:00'));
      room.send(true, 'pir');
      room.wait(HOUR);
      room.send(report, 'window');
      assert.equal(room.mode, 'idle');
      room.send(false, 'pir');
      room.wait(60);
      room.send(report, 'window');
      assert.equal(lightsAVisit(room), true);
    });
  }

  it('believes "bright" again when the lamp has long been off', () => {
    const room = rig(AFTER_DARK);
    room.send({ occupancy: true, illumination: 'dim' }, 'pir');
    room.send({ occupancy: false, illumination: 'bright' }, 'pir');
    room.send({ illumination: 'bright' }, 'pir');
    room.wait(HOUR);
    room.send({ occupancy: true, illumination: 'bright' }, 'pir');
    assert.equal(room.mode, 'off');
  });

  it('refuses half a place', () => {
    assert.throws(() => rig({ ...AFTER_DARK, latitude: 52 }), /both "latitude" and "longitude"/);
  });
});

describe('only after dark, with no presence sensors', () => {
  const PORCH = { afterDark: true, fade: 0 };

  it('shines from sunset to sunrise', () => {
    const room = rig({ ...PORCH, ...BERLIN }, at('2026-12-21T12:00'));
    assert.equal(room.mode, 'off');
    assert.deepEqual(
      changesOf(room, () => room.mode),
      ['15:54', '08:16'],
    );
  });

  it('holds "on" by day for the manual hold, and "off" for the rest of the night', () => {
    const room = rig({ ...PORCH, ...BERLIN }, at('2026-12-21T12:00'));
    room.set('on');
    room.wait(HOUR - 1);
    assert.equal(room.mode, 'idle');
    room.wait(1);
    assert.equal(room.mode, 'off');
    room.wait(9 * HOUR);
    room.set('off');
    assert.deepEqual(
      changesOf(room, () => room.mode),
      ['15:55'],
    );
  });

  for (const [own, lag] of [
    [0, 60],
    [150, 60],
    [150, 600],
  ]) {
    it(`goes off in the morning, with ${own} lux of its own on a sensor that reports every ${lag} s`, () => {
      const room = rig(PORCH);
      const modes = [];
      for (const daylight of [900, 2, 900]) {
        for (let time = 0; time < 3 * HOUR; time += lag, room.wait(lag))
          room.send({ lux: daylight + (room.mode === 'idle' ? own : 0) }, 'porch');
        modes.push(room.mode);
      }
      assert.deepEqual(modes, ['off', 'idle', 'off']);
      assert.equal(room.states.length, lag < 300 ? 4 : 6);
    });
  }
});

describe('a night by the sun', () => {
  for (const [place, day, nightStart, nightEnd, times] of [
    [BERLIN, '2026-12-21', 'dusk', 'dawn', ['16:36', '07:34']],
    [BERLIN, '2026-12-21', 'Sunset', '06:00', ['15:54', '06:00']],
    [BERLIN, '2026-06-21', '01:30', 'sunrise', ['01:30', '04:44']],
    [BERLIN, '2026-06-21', 'dusk', '22:00', []],
    [BERLIN, '2026-06-21', '05:00', 'dawn', []],
    [SVALBARD, '2026-06-21', 'dusk', 'dawn', []],
  ]) {
    it(`from ${nightStart} to ${nightEnd} on ${day} at ${place.latitude}°`, () => {
      const room = rig({ ...place, nightStart, nightEnd, fade: 0 }, at(`${day}T14:00`));
      assert.equal(room.state.brightness, 255);
      assert.deepEqual(
        changesOf(room, () => room.state.brightness),
        times,
      );
    });
  }

  it('has no end in the polar night, and needs a place', () => {
    const night = { nightStart: 'dusk', nightEnd: 'dawn' };
    const room = rig({ ...SVALBARD, ...night }, at('2026-12-21T14:00'));
    assert.deepEqual(
      [room.state.brightness, changesOf(room, () => room.state.brightness)],
      [77, []],
    );
    assert.throws(() => rig(night), /needs "latitude" and "longitude"/);
  });
});

describe('white that follows the sun', () => {
  const SUN = { ...BERLIN, look: 'sun', fade: 0 };

  it('goes from cool at noon to warm at dusk, in small steps', () => {
    const room = rig(SUN, at('2026-12-21T12:00'));
    room.wait(8 * HOUR);
    const kelvins = room.states.map((state) => state.color_temp);
    assert.deepEqual(
      kelvins,
      Array.from({ length: 57 }, (_, step) => 5500 - 50 * step),
    );
  });

  it('outlasts a brightness, and gives way to a colour until "auto", also across a deploy', () => {
    const room = rig(SUN, at('2026-12-21T12:00'));
    room.set({ brightness: 100 });
    room.wait(8 * HOUR);
    assert.equal(room.state.color_temp, 2700);
    room.set('blue');
    const again = rig(SUN, { ...at('2026-12-22T12:00'), stored: room.light.remember() });
    assert.deepEqual(again.pixels, [0, 0, 100]);
    again.set('auto');
    assert.deepEqual([again.state.color_temp, again.state.brightness], [5500, 100]);
  });
});

describe('the explanation', () => {
  const ROOM = { presence: true };
  const DARK_ROOM = { ...ROOM, afterDark: true, sensorTimeout: 0 };
  const [comes, leaves] = [true, false].map((value) => (room) => room.send(value, 'pir'));
  const set = (command) => (room) => room.set(command);
  const hears = (payload, topic) => (room) => room.send(payload, topic);
  const film = (seconds) => (room) => room.play(seconds);

  for (const [fields, steps, sentence] of [
    [{}, [], 'on until it is switched off'],
    [{}, [set('off')], 'off because it was switched off, until "on" or "auto" is sent'],
    [{}, [film(1)], 'shows incoming frames, until none has come for 5 seconds'],
    [ROOM, [], 'off because nobody is there, until somebody comes'],
    [
      ROOM,
      [comes],
      'on because somebody is there, until the room has been empty for 2 minutes, or 16:02:00 if no sensor reports',
    ],
    [ROOM, [comes, hears('unavailable', 'pir')], 'or 12:07:00 if no sensor reports'],
    [{ nightStart: '11:00', nightEnd: '13:00' }, [], 'night light is on until it is switched off'],
    [{ wake: true }, [set('off')], '"auto" is sent, but a new stream would show'],
    [
      ROOM,
      [comes, leaves],
      'on because somebody was there, until 12:02:00 unless there is new movement',
    ],
    [
      { ...ROOM, warning: 120 },
      [comes, leaves],
      'dimmed because somebody was there, until 12:02:00 unless there is new movement',
    ],
    [ROOM, [set('on')], 'on because it was switched on, until 13:00:00'],
    [{ ...ROOM, manualHold: 48 * HOUR }, [set('on')], 'switched on, until 12:00:00 on Wed'],
    [{ ...ROOM, manualHold: 0 }, [set('on')], 'switched on, until "off" or "auto" is sent'],
    [
      ROOM,
      [set('on'), comes],
      'until 13:00:00 and then until the room has been empty for 2 minutes',
    ],
    [ROOM, [set('off')], 'switched off, until 13:00:00 and then until somebody comes'],
    [
      ROOM,
      [comes, set('off'), (room) => room.wait(2 * HOUR)],
      'switched off, until somebody comes back into the empty room',
    ],
    [
      { ...ROOM, manualHold: 9 },
      [film(1), set('off'), film(20)],
      'while frames came, until somebody comes or they start anew',
    ],
    [
      DARK_ROOM,
      [comes],
      'neither a light sensor nor a place tells day from night, until the room has been empty for 2 minutes',
    ],
    [
      DARK_ROOM,
      [hears({ lux: 320 }, 'a'), comes],
      'off because the room has 320 lux, until it has less than 50',
    ],
    [
      DARK_ROOM,
      [hears({ dark: false }, 'a'), comes],
      'a sensor says that it is bright, until it gets dark',
    ],
    [
      DARK_ROOM,
      [hears('above_horizon', 'sun.sun'), comes],
      'Home Assistant says that the sun is up, until it sets',
    ],
    [{ ...DARK_ROOM, ...BERLIN }, [comes], 'off because the sun is up, until sunset at 15:53'],
    [
      { ...DARK_ROOM, ...BERLIN },
      [],
      'nobody is there and the sun is up, until somebody comes in the dark',
    ],
    [{ afterDark: true, ...SVALBARD }, [], 'on because the sun is down, until it rises'],
    [{ afterDark: true }, [set('off')], 'until 13:00:00 and then until it next gets dark'],
  ]) {
    it(`ends in: ${sentence}`, () => {
      const room = rig(fields, at('2026-12-21T12:00'));
      for (const step of steps) step(room);
      assert.equal(room.light.explanation.slice(-sentence.length - 1), `${sentence}.`);
    });
  }
});
