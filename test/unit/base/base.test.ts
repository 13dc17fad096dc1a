import assert from 'node:assert/strict';
import { describe as suite, it } from 'node:test';
import { Alarm } from '../../../lib/base/alarm';
import { systemClock } from '../../../lib/base/clock';
import { Fields } from '../../../lib/base/fields';
import { Metronome } from '../../../lib/base/metronome';
import { Ticker } from '../../../lib/base/ticker';
import { describe } from '../../../lib/base/values';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';
import { until } from '../../support/until';

suite('time', () => {
  it('rings an alarm once, at the deadline last set', () => {
    const clock = new FakeClock();
    const rings = [];
    const alarm = new Alarm(clock, () => rings.push(clock.now()));
    for (const deadline of [100, 50, 300]) alarm.setAt(deadline);
    clock.advance(1000);
    alarm.setAfter(10);
    alarm.clear();
    assert.deepEqual([rings, clock.pendingTimers], [[300], 0]);
  });

  it('skips late ticks and returns to the grid', () => {
    const clock = new FakeClock();
    const ticks = [];
    new Ticker(clock, 10, () => ticks.push(clock.now())).start();
    clock.advance(20);
    clock.stall(48);
    clock.advance(25);
    assert.deepEqual(ticks, [10, 20, 68, 80, 90]);
  });

  it('ticks for many with one timer, never at once for a newcomer, and leaves none', () => {
    const clock = new FakeClock();
    const metronome = new Metronome(clock, 10);
    const ticks = [];
    const join = (name) => metronome.join(() => ticks.push(`${name} ${clock.now()}`));
    const early = join('early');
    clock.advance(7);
    const late = join('late');
    clock.advance(13);
    assert.equal(clock.pendingTimers, 1);
    early.cancel();
    clock.advance(10);
    late.cancel();
    assert.deepEqual(ticks, ['early 10', 'early 20', 'late 20', 'late 30']);
    assert.equal(clock.pendingTimers, 0);
  });

  it('goes on with a shared real tick when one of its users throws', async () => {
    const errors = [];
    const broken = systemClock((error) => errors.push(error)).every(2, () => assert.fail('x'));
    let ticks = 0;
    const sound = systemClock(assert.ifError).every(2, () => ticks++);
    await until(() => ticks >= 3).finally(() => [broken, sound].forEach((one) => one.cancel()));
    assert.ok(errors.length >= ticks);
  });

  it('reports what a real timer throws', async () => {
    const error = await new Promise((resolve) =>
      systemClock(resolve).after(1, () => assert.fail('x')),
    );
    assert.equal(error.message, 'x');
  });
});

suite('saved fields', () => {
  const range = { min: 1, max: 9, whole: true };
  const count = (value) => new Fields({ count: value }).number('count', range);

  it('are numbers also as text, and missing when blank', () => {
    assert.deepEqual([3, ' 4 ', '', ' ', null].map(count), [3, 4, undefined, undefined, undefined]);
  });

  it('are refused by name', () => {
    for (const value of [0, 1.5, '0x2', 'many', NaN, true, [2]]) {
      assert.throws(() => count(value), /"count" is .* but must be a whole number from 1 to 9/);
    }
    assert.throws(() => count('${LEDS}'), /environment variable is not set/);
  });
});

it('describes any value briefly', () => {
  const cyclic = { text: 'x'.repeat(1e6), list: Array(1e6) };
  Object.assign(cyclic, { self: cyclic });
  assert.ok(describe(cyclic).length < 250);
  const anything = fc.anything({ withBigInt: true, withNullPrototype: true, withTypedArray: true });
  fc.assert(fc.property(anything, (value) => describe(value).length < 6000));
});
