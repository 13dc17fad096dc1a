import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { frameOf } from '../../../lib/frame/frame';
import { fc } from '../../support/property';
import { color, deepColor, rig, sum } from './rig';

/** The frames of two seconds of one 16-bit grey. */
function dithered(level, { ledCount = 30, fps = 60, ...fields } = {}) {
  const { addLayer, sent, clock } = rig({ ledCount, ...fields }, { fps });
  addLayer().show(deepColor(level, level, level));
  clock.advance(1999.9);
  return sent.map(({ pixels }) => pixels);
}

/** The longest time, in frames, for which some LED stays below its peak. */
function longestWait(frames) {
  const waits = frames[0].map((_, at) => {
    const lit = frames.map((pixels) => pixels[at]).join('');
    return lit.includes('1') ? Math.max(...lit.split('1').map((dark) => dark.length + 1)) : 0;
  });
  return Math.max(...waits);
}

describe('dithering', () => {
  const anyLevel = fc.integer({ min: 0, max: 65535 });
  const fastRate = fc.constantFrom(60, 100, 120, 400);

  it('gives the level to within 1/16 of a step, on any strip', () => {
    fc.assert(
      fc.property(anyLevel, fc.integer({ min: 1, max: 70 }), fastRate, (level, ledCount, fps) => {
        const frames = dithered(level, { ledCount, fps });
        const mean = sum(frames.map(sum)) / (frames.length * ledCount * 3);
        assert.ok(Math.abs(mean - level / 257) <= 1 / 16, `${mean} for ${level / 257}`);
      }),
    );
  });

  it("keeps the strip's total light within one LED's step", () => {
    fc.assert(
      fc.property(anyLevel, fc.integer({ min: 11, max: 150 }), (level, ledCount) => {
        const totals = dithered(level, { ledCount }).map(sum);
        assert.ok(Math.max(...totals) - Math.min(...totals) <= 3);
      }),
    );
  });

  it('repeats each pixel at 7 Hz or faster, whatever the rate', () => {
    for (const fps of [15, 30, 60, 120]) {
      const wait = longestWait(dithered(10, { fps }));
      assert.ok(wait > 0 && fps / wait >= 7, `${wait} frames at ${fps} fps`);
    }
  });

  it('uses fewer bits when frames leave more slowly than planned', () => {
    const { addLayer, sent, clock } = rig({ ledCount: 30 });
    addLayer().show(deepColor(10, 10, 10));
    for (let frame = 0; frame < 200; frame++) {
      clock.stall(50);
      clock.advance(0);
    }
    assert.equal(longestWait(sent.slice(100).map(({ pixels }) => pixels)), 2);
  });

  for (const [what, level, settings, expected] of [
    ['black', 0, {}, 0],
    ['a whole step', 257 * 9, {}, 9],
    ['full white', 65535, {}, 255],
    ['a link too slow for it', 400, { fps: 12 }, 2],
    ['a device with dithering off', 300, { dither: false }, 1],
  ]) {
    it(`costs no traffic for ${what}`, () => {
      assert.deepEqual(dithered(level, settings), Array(2).fill(Array(90).fill(expected)));
    });
  }
});

describe('the current limit', () => {
  it('is never exceeded, in any frame', () => {
    const scene = fc.record({
      levels: fc.uint16Array({ minLength: 60, maxLength: 60 }),
      isDeep: fc.boolean(),
      maxCurrent: fc.integer({ min: 1, max: 900 }),
      channelCurrent: fc.integer({ min: 5, max: 30 }),
      smoothing: fc.constantFrom(0, 0.1),
      dither: fc.boolean(),
    });
    fc.assert(
      fc.property(scene, ({ levels, isDeep, ...fields }) => {
        const { addLayer, sent, clock } = rig(fields);
        addLayer().show(frameOf(isDeep ? levels : Uint8Array.from(levels)));
        clock.advance(400);
        const peak = Math.max(...sent.map(({ pixels }) => sum(pixels)));
        assert.ok(peak * fields.channelCurrent <= fields.maxCurrent * 255);
      }),
    );
  });

  it('keeps the hue and uses what is allowed', () => {
    const { addLayer, showing } = rig({ ledCount: 10, maxCurrent: 150 });
    addLayer().show(color(240, 120, 0));
    assert.deepEqual(showing(), Array(10).fill([127, 63, 0]).flat());
  });

  it('leaves a frame within the limit alone', () => {
    const { addLayer, showing } = rig({ ledCount: 1, maxCurrent: 60 });
    addLayer().show(color(255, 255, 255));
    assert.deepEqual(showing(), [255, 255, 255]);
  });
});
