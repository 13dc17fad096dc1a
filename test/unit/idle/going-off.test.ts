import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { FakeClock } from '../../support/fake-clock';
import { rig } from './rig';

const HOUR = 3600;
const ROOM = { presence: true, fade: 0 };

/** The same lamp after a break of so many seconds, from what it had stored. */
function later(room, fields, { seconds = 0, stored = room.light.remember(true) } = {}) {
  return rig(fields, { clock: new FakeClock(room.clock.wallTime() + seconds * 1000), stored });
}

function visited(fields = {}) {
  const room = rig({ ...ROOM, ...fields });
  room.send(true, 'pir');
  room.send(false, 'pir');
  return room;
}

describe('an automation that adjusts the lamp', () => {
  const gently = (round) => [{ state: 'ON', brightness: 200 - round, color_temp: 3000 - round }];
  for (const [kind, commandsOf, pauseOf] of [
    ['every 90 s', gently, () => 90],
    ['at uneven times', gently, (round) => 40 + ((round * 71) % 200)],
    ['with the same values', () => gently(0), () => 90],
    [
      'in leaps, on a timer',
      (round) => [{ state: 'ON', color: ['red', 'blue'][round % 2] }],
      () => 50,
    ],
    [
      'in two commands',
      (round) => [
        { On: true, Brightness: 90 - round },
        { state: 'ON', color_temp: 3000 - round },
      ],
      () => 90,
    ],
  ]) {
    it(`${kind} neither delays the end of the light nor undoes it`, () => {
      const room = visited();
      for (let round = 0; round < 30; round++) {
        room.wait(pauseOf(round));
        commandsOf(round).forEach(room.set);
        assert.equal(room.mode, room.clock.now() < 120_000 ? 'idle' : 'off', `round ${round}`);
      }
      room.set('on');
      assert.equal(room.mode, 'idle');
    });
  }

  it('is taken up, but lights nothing, if it lands just after the light went off', () => {
    const room = visited();
    room.wait(129);
    room.set({ state: 'ON', brightness: 51 });
    assert.deepEqual([room.mode, room.state.brightness], ['off', 51]);
  });

  it('does not undo "off", nor light a bright room, nor start again after a deploy', () => {
    const fields = { ...ROOM, darkBelow: 50 };
    let room = rig(fields);
    room.send(true, 'sofa');
    for (let round = 0; round < 9; round++, room.wait(90)) {
      room.set(gently(round)[0]);
      assert.equal(room.mode, round < 3 ? 'idle' : 'off', `round ${round}`);
      if (round === 2) room.set('off');
      if (round === 4) room = later(room, fields);
      if (round === 5) room.send(false, 'sofa');
      if (round === 7) room.send({ lux: 400 }, 'window');
      if (round === 7)
        [() => room.send(true, 'sofa'), () => room.set('auto')].forEach((act) => act());
    }
  });

  it('is not mistaken for a person who asks for light, or for a flow that blinks', () => {
    const room = visited();
    room.set({ state: 'ON', brightness: 200 });
    room.wait(140);
    room.set({ state: 'ON', brightness: 60 });
    room.wait(HOUR - 1);
    assert.equal(room.mode, 'idle');
    for (let blink = 0; blink < 5; blink++) {
      room.set('off');
      room.wait(10);
      room.set({ state: 'ON', color: 'red' });
      assert.equal(room.mode, 'idle');
      room.wait(10);
    }
  });
});

describe('a deploy', () => {
  const LIMIT = { ...ROOM, darkBelow: 50 };

  for (const [report, topic, fields] of [
    [{ illuminance: 400 }, 'window', LIMIT],
    [{ illumination: 'bright' }, 'window', LIMIT],
    ['above_horizon', 'sun.sun', { ...ROOM, afterDark: true }],
  ]) {
    it(`leaves a room unlit that is bright by ${JSON.stringify(report)}`, () => {
      const room = rig(fields);
      room.send(report, topic);
      const empty = later(room, fields);
      for (const one of [room, empty]) one.send(true, 'sofa');
      const occupied = later(later(room, fields), fields);
      assert.deepEqual([empty.mode, occupied.mode, occupied.state.occupied], ['off', 'off', true]);
    });
  }

  it('keeps a lit room lit, and still knows its own light', () => {
    const room = rig(LIMIT);
    room.send({ occupancy: true, illuminance: 5 }, 'pir');
    room.send({ occupancy: true, illuminance: 150 }, 'pir');
    const again = later(room, LIMIT);
    again.send({ illuminance: 160 }, 'other');
    assert.equal(again.mode, 'idle');
    again.send({ occupancy: false }, 'pir');
    again.wait(600);
    again.send({ occupancy: true, illuminance: 150 }, 'pir');
    assert.equal(again.mode, 'idle');
  });

  it('goes by a limit that it has brought', () => {
    const room = rig(ROOM);
    room.send({ occupancy: true, illuminance: 400 }, 'pir');
    assert.equal(later(room, LIMIT).mode, 'off');
    assert.equal(later(room, { ...LIMIT, darkBelow: 500 }).mode, 'idle');
  });

  it('lets the first reading undo a light that was lit for want of one', () => {
    const room = rig(LIMIT);
    room.send(true, 'sofa');
    const [restarted, fresh] = [later(room, LIMIT, { stored: room.light.remember() }), rig(LIMIT)];
    fresh.send(true, 'sofa', { retain: true });
    assert.deepEqual([restarted.mode, fresh.mode], ['idle', 'idle']);
    restarted.send({ lux: 400 }, 'window');
    fresh.send({ lux: 400 }, 'window', { retain: true });
    assert.deepEqual([restarted.mode, fresh.mode], ['off', 'off']);
  });
});

describe('a stored "occupied"', () => {
  function litFor(room) {
    let minutes = 0;
    for (; room.mode === 'idle'; minutes++) room.wait(60);
    return minutes;
  }

  it('is believed in full after a short break only', () => {
    const room = rig(ROOM);
    room.send(true, 'sofa');
    assert.equal(litFor(later(room, ROOM, { seconds: 60 })), 241);
    assert.equal(litFor(later(room, ROOM, { seconds: 180 })), 4);
    assert.equal(litFor(later(room, ROOM, { seconds: HOUR })), 0);
    assert.equal(litFor(later(room, ROOM, { seconds: -HOUR })), 7);
  });

  it('counts as unavailable after a power cut, until the sensor speaks', () => {
    const room = rig(ROOM);
    room.send(true, 'sofa');
    const [silent, heard] = [0, 1].map(() => later(room, ROOM, { stored: room.light.remember() }));
    heard.send(true, 'sofa');
    assert.deepEqual([litFor(silent), litFor(heard)], [7, 242]);
  });

  it('opens whole as release 1.0.0 wrote it', () => {
    const file = 'test/fixtures/released/idle-color-context-1.json';
    const stored = JSON.parse(readFileSync(file, 'utf8')).state;
    const clock = new FakeClock(stored.since + 10_000);
    const room = rig({ ...ROOM, sensorTimeout: 0 }, { clock, stored });
    assert.deepEqual([room.pixels, room.state.occupied], [[0, 0, 51], true]);
    assert.match(room.light.explanation, /switched on/);
    room.set('auto');
    assert.equal(litFor(room), 7);
  });
});

describe('"off" during a stream', () => {
  const FILM = { ...ROOM, manualHold: 200, offDelay: 10 };

  for (const wake of [false, true]) {
    it(`outlasts the hold and a deploy in an empty room, with wake ${wake}`, () => {
      const room = rig({ ...FILM, wake });
      room.play(2);
      room.set('off');
      room.play(300);
      assert.equal(room.mode, 'off');
      const again = later(room, { ...FILM, wake });
      again.play(300);
      assert.deepEqual(
        again.states.map(({ mode }) => mode),
        ['off'],
      );
      again.send(true, 'sofa');
      assert.equal(again.mode, 'live');
    });
  }

  it('does not keep the next stream out', () => {
    const room = rig(FILM);
    room.play(2);
    room.set('off');
    room.play(300);
    room.wait(10);
    room.play(1);
    assert.equal(room.mode, 'live');
  });
});
