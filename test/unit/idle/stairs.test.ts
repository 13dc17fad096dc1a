import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { samplesOf } from '../../../lib/frame/frame';
import { stripLayout } from '../../../lib/layout/layout';
import { fc } from '../../support/property';
import { rig } from './rig';

const SENSORS = [
  { name: 'bottom', role: 'start' },
  { name: 'top', role: 'end' },
];
const STAIRS = { presence: true, sweep: 4, offDelay: 20, sensors: JSON.stringify(SENSORS) };

function stairs(fields = {}) {
  const room = rig({ ...STAIRS, ...fields });
  room.light.setLayout(stripLayout(12));
  return Object.assign(room, {
    pass(sensor) {
      room.send(true, sensor);
      room.send(false, sensor);
    },
    /** `#` for an LED that has most of the lamp's red, `+` for one that has some, else `.`. */
    drawn: () =>
      room.pixels
        .filter((_, at) => at % 3 === 0)
        .map((red) => (red === 0 ? '.' : red < 200 ? '+' : '#'))
        .join(''),
  });
}

describe('a sweep', () => {
  for (const [sensors, halfWay] of [
    [['bottom'], '#####++.....'],
    [['top'], '.....++#####'],
    [['landing'], '#####++.....'],
    [['top', 'landing'], '.....++#####'],
    [['bottom', 'top'], '#####++#####'],
  ]) {
    it(`comes on from ${sensors.join(' and ')}, on the length that was learnt`, () => {
      const room = stairs();
      sensors.forEach(room.pass);
      room.wait(2);
      assert.equal(room.drawn(), halfWay);
      room.wait(2.1);
      assert.deepEqual(room.pixels, [200, 100, 50]);
    });
  }

  for (const [walk, events, from] of [
    ['up', ['bottom', 8, 'top'], 'bottom'],
    ['down', ['top', 8, 'bottom'], 'top'],
    ['down, unseen at the bottom', ['top'], 'top'],
    ['up, in file', ['bottom', 2, 'bottom', 6, 'top', 2, 'top'], 'bottom'],
    ['up and down again', ['bottom', 8, 'top', 10, 'top', 8, 'bottom'], 'top'],
    ['down just after another set out', ['bottom', 0.5, 'top'], 'top'],
  ]) {
    it(`goes off behind somebody who walked ${walk}`, () => {
      const room = stairs();
      for (const event of events) (typeof event === 'number' ? room.wait : room.pass)(event);
      room.wait(22);
      assert.equal(room.drawn(), from === 'top' ? '#####++.....' : '.....++#####');
      room.wait(2.1);
      assert.deepEqual([room.pixels, room.clock.pendingTimers], [[0, 0, 0], 0]);
    });
  }

  it('takes a repeated "occupied" for no new person', () => {
    const room = stairs();
    room.send(true, 'bottom');
    room.wait(8);
    room.pass('top');
    room.wait(8);
    room.pass('bottom');
    room.wait(22);
    assert.equal(room.drawn(), '.....++#####');
  });

  it('leaves lit what is still lit when somebody comes as it goes off', () => {
    const room = stairs();
    room.pass('bottom');
    room.wait(23);
    room.pass('bottom');
    room.wait(1);
    assert.equal(room.drawn(), '##++....++##');
  });

  it('goes step by step', () => {
    const room = stairs({ steps: '2, 4, 3' });
    room.pass('bottom');
    const seen = [0.5, 1, 1, 1].map((seconds) => (room.wait(seconds), room.drawn()));
    assert.deepEqual(seen, ['++..........', '##++++......', '######+++...', '#########+++']);
    assert.throws(() => stairs({ steps: '2, 0' }), /"steps"/);
  });

  it('uncovers a dimmed effect as it plays, at the frame rate and with the exact picture', () => {
    const look = { look: 'effect', effect: 'rainbow', brightness: 10, fade: 0 };
    const [swept, plain] = [stairs(look), stairs({ ...look, sweep: 0 })];
    for (const room of [swept, plain]) {
      room.pass('bottom');
      room.wait(2);
    }
    const [mine, whole] = [swept, plain].map(({ updates }) => updates.at(-1).frame);
    const [deep, wholeDeep] = [mine, whole].map(({ exact }) => [
      ...samplesOf({ ...mine, data: exact.data, depth: 16 }),
    ]);
    assert.deepEqual(deep.slice(0, 15), wholeDeep.slice(0, 15));
    assert.deepEqual(deep.slice(21), Array(15).fill(0));
    assert.deepEqual(
      deep.map((value) => Math.round(value / 257)),
      [...mine.data],
    );
    assert.equal(mine.exact.brightness, 0.1);
    assert.ok(swept.updates.length <= plain.updates.length);
  });

  it('leaves commands their fade, and gives way to frames at once', () => {
    const room = stairs();
    room.set('on');
    room.wait(0.5);
    assert.equal(room.drawn(), '+');
    room.set('auto');
    room.wait(1);
    room.send(Buffer.from([1, 2, 3]));
    room.wait(1);
    assert.deepEqual(room.pixels, [1, 2, 3]);
  });

  it('ends at rest and as the state says, after any events', () => {
    const event = fc.constantFrom('bottom', 'top', 'landing', 'on', 'off', 'auto', 'red', 'frame');
    const events = fc.array(fc.tuple(event, fc.constantFrom(0, 0.3, 2, 5, 21)), { maxLength: 12 });
    const run = (whenOff, history) => {
      const room = stairs({ whenOff, fps: 5 });
      for (const [what, seconds] of history) {
        if (what === 'frame') room.send(Buffer.from([1, 2, 3]));
        else (/bottom|top|landing/.test(what) ? room.pass : room.set)(what);
        room.wait(seconds);
      }
      room.send(true, 'top');
      room.wait(10);
      const isDark = () => room.pixels === 'released' || room.drawn() === '.';
      assert.ok(room.mode === 'off' ? isDark() : room.drawn() === '#');
      room.send(false, 'top');
      room.wait(3700);
      assert.ok(isDark());
      assert.equal(room.clock.pendingTimers, 0);
    };
    fc.assert(fc.property(fc.constantFrom('black', 'release'), events, run));
  });
});
