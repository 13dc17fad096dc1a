import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseColor } from '../../../lib/color/parse-color';
import { frameOf, messageParts, samplesOf } from '../../../lib/frame/frame';
import { parseUpdate } from '../../../lib/frame/parse-update';
import { Corrector } from '../../../lib/gamma/corrector';
import { withExactPicture } from '../../../lib/frame/exact-picture';
import { fc } from '../../support/property';
import { rig, sum } from '../output/rig';

/** The message of a lamp of one colour. */
function lamp(color, brightness) {
  const { r, g, b } = parseColor(color);
  const scaled = (Samples, factor) =>
    Samples.from([r, g, b], (value) => Math.round(value * factor));
  const exact = { data: frameOf(scaled(Uint16Array, 257 * brightness)).data, brightness };
  return messageParts({ ...frameOf(scaled(Uint8Array, brightness), 3, true), exact });
}

function through(settings) {
  const corrector = new Corrector(settings);
  corrector.mayBeDeep = true;
  return ({ payload, frame }) =>
    corrector.pass(withExactPicture(parseUpdate(payload, frame), frame)).frame;
}

/** What one LED shows at rest. */
function shown(settings, message) {
  const { addLayer, showing } = rig({ ledCount: 1 });
  addLayer().show(through(settings)(message));
  return showing();
}

for (const depth of [8, 'auto']) {
  describe(`a dimmed lamp at depth ${depth}`, () => {
    it('has rising levels of warm white from 1%', () => {
      const levels = [0.01, 0.05, 0.1, 0.2, 0.5, 1].map((brightness) =>
        shown({ depth }, lamp('2700K', brightness)).join(),
      );
      assert.deepEqual(levels, ['5,2,1', '7,2,1', '9,3,1', '13,5,1', '42,15,3', '255,93,16']);
    });

    it('is never black, never brighter when turned down, and gains no colour', () => {
      const color = fc.array(fc.integer({ min: 0, max: 255 }), { minLength: 3, maxLength: 3 });
      fc.assert(
        fc.property(color, fc.integer({ min: 1, max: 253 }), (rgb, level) => {
          fc.pre(Math.max(...rgb) > 40);
          const [dim, next] = [level, level + 1].map((n) => shown({ depth }, lamp(rgb, n / 255)));
          assert.ok(sum(dim) > 0);
          assert.ok(Math.max(...dim) <= Math.max(...next));
          rgb.forEach((value, channel) => assert.ok(value > 0 || dim[channel] === 0));
        }),
      );
    });
  });
}

describe('the exact picture', () => {
  it('is left aside when a node on the way has changed the frame', () => {
    const message = { ...lamp('red', 0.5), payload: Buffer.from([0, 255, 0]) };
    assert.deepEqual(shown({}, message), [0, 255, 0]);
  });

  it('is not lifted where there is no curve', () => {
    assert.deepEqual(shown({ gamma: 1 }, lamp('red', 0.01)), [3, 0, 0]);
  });
});

describe('depth auto', () => {
  const grey = (level) => messageParts(frameOf(new Uint8Array(60 * 3).fill(level)));

  it('gives 8 bits unless all that it feeds take 16', () => {
    const corrector = new Corrector({ depth: 'auto' });
    const red = parseUpdate('red');
    assert.deepEqual([...samplesOf(corrector.pass(red).frame)], [255, 0, 0]);
    corrector.mayBeDeep = true;
    assert.deepEqual([...samplesOf(corrector.pass(red).frame)], [65535, 0, 0]);
  });

  for (const fps of [30, 5]) {
    it(`shows a slow fade of ${fps} frames a second without steps, and then rests`, () => {
      const { addLayer, clock, sent } = rig({ ledCount: 60 });
      const [layer, correct] = [addLayer(), through({ depth: 'auto' })];
      for (let frame = 0; frame <= 40 * fps; frame++) {
        layer.show(correct(grey(10 + Math.floor(frame / fps))));
        clock.advance(1000 / fps);
      }
      const means = sent.slice(fps * 2).map(({ pixels }) => sum(pixels) / pixels.length);
      const largestStep = Math.max(...means.slice(1).map((mean, at) => Math.abs(mean - means[at])));
      assert.ok(largestStep < 0.25, `${largestStep}`);
      if (fps === 30) assert.equal(sent.length, 40 * fps + 1, 'no frames are added');

      clock.advance(1000);
      sent.length = 0;
      clock.advance(10_000);
      assert.equal(sent.length, 10, 'only the keep-alive');
      assert.deepEqual([...new Set(sent.flatMap(({ pixels }) => pixels))], [4]);
    });
  }

  it('does not dither a picture that is only repeated', () => {
    const { addLayer, clock, sent } = rig({ ledCount: 60 });
    const [layer, correct] = [addLayer(), through({ depth: 'auto' })];
    for (let frame = 0; frame < 100; frame++) {
      layer.show(correct(grey(50)));
      clock.advance(40);
    }
    assert.deepEqual([...new Set(sent.flatMap(({ pixels }) => pixels))], [4]);
  });
});
