import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { neopixel } from '../../../lib/color/neopixel';
import { frameOf, samplesOf } from '../../../lib/frame/frame';
import { parseUpdate } from '../../../lib/frame/parse-update';
import { MOST_EDITS_KEPT } from '../../../lib/frame/picture-log';
import { Corrector } from '../../../lib/gamma/corrector';
import { settingsIn } from '../../../lib/gamma/setting-message';
import { fc } from '../../support/property';

const values = (update) => [...samplesOf(update.frame ?? update.edit.color)];
const correct = (settings, payload, info?) =>
  values(new Corrector(settings).pass(parseUpdate(payload, info)));
const levels = Array.from({ length: 768 }, (_, at) => Math.floor(at / 3));

describe('the correction', () => {
  it('equals gamma8 at its defaults', () => {
    assert.deepEqual(correct({}, levels), levels.map(neopixel.gamma8));
  });

  it('gives the plain curve at depth 16', () => {
    for (const [gamma, brightness] of [
      [2.6, 100],
      [1, 50],
      [2.2, 0.3],
    ]) {
      const expected = levels.map((v) =>
        Math.round(65535 * (v / 255) ** gamma * (brightness / 100)),
      );
      assert.deepEqual(
        correct({ gamma, brightness: `${brightness}`, depth: '16' }, levels),
        expected,
      );
    }
  });

  it('uses all of 16 bits that come in', () => {
    const fine = Uint16Array.of(1, 30001, 65535);
    assert.deepEqual(correct({ gamma: 1, depth: 16 }, fine), [1, 30001, 65535]);
    assert.deepEqual(
      correct(
        {},
        Uint16Array.from(levels, (v) => v * 257),
      ),
      correct({}, levels),
    );
  });

  it('has an exponent and a peak for each channel', () => {
    const settings = { gamma: 1, gammaGreen: 2, peakBlue: 50, peakWhite: 10, gammaRed: '' };
    assert.deepEqual(correct(settings, [100, 100, 100, 100]), [100, 39, 50, 10]);
  });

  it('tints white to a temperature, and not at all at 6500 K', () => {
    assert.deepEqual(correct({ temperature: 6500 }, levels), correct({}, levels));
    const [r, g, b] = correct({ temperature: '2700K' }, 'white');
    const [, warmG, warmB] = correct({}, '2700K');
    assert.ok(r === 255 && Math.abs(g - warmG) < 10 && Math.abs(b - warmB) < 3, `${[r, g, b]}`);
  });

  it('moves shared light to the white LED', () => {
    const extract = { gamma: 1, whiteMode: 'extract' };
    assert.deepEqual(correct(extract, [200, 100, 50, 9, 0, 9]), [150, 50, 0, 50, 9, 0, 9, 0]);
    assert.deepEqual(correct(extract, [100, 100, 100, 200]), [45, 45, 45, 255]);
    assert.deepEqual(correct({ ...extract, whiteMode: 'add' }, [200, 100, 50]), [200, 100, 50, 50]);
    assert.deepEqual(correct({ whiteMode: 'extract', peakRed: 50 }, 'white'), [0, 0, 0, 255]);
    const warm = { whiteMode: 'extract', temperature: 3000, whiteTemperature: 3000, keepLit: true };
    assert.deepEqual(correct(warm, 'white'), [0, 0, 0, 255]);
  });

  it('keeps the total light when it extracts white', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 3, maxLength: 3 }), (rgb) => {
        const plain = correct({ depth: 16 }, [...rgb]);
        const [r, g, b, w] = correct({ depth: 16, whiteMode: 'extract' }, [...rgb]);
        assert.equal(Math.min(r, g, b), 0);
        [r, g, b].forEach((value, at) => assert.ok(Math.abs(value + w - plain[at]) <= 1));
      }),
    );
  });

  it('can keep a lit channel lit, unless the brightness is 0', () => {
    assert.deepEqual(correct({ keepLit: true }, [0, 1, 255]), [0, 1, 255]);
    assert.deepEqual(correct({ keepLit: true, depth: 16 }, [0, 1, 255]), [0, 257, 65535]);
    assert.deepEqual(correct({ keepLit: true, brightness: 0 }, [0, 1, 255]), [0, 0, 0]);
  });

  it('leaves the frame that came as it was', () => {
    const frame = frameOf(Buffer.from([9, 99, 199]));
    new Corrector({}).pass({ kind: 'frame', frame });
    assert.deepEqual([...frame.data], [9, 99, 199]);
  });
});

describe('changing settings', () => {
  const after = (...payloads) => {
    const corrector = new Corrector({ gamma: 1, brightness: 50 });
    for (const payload of payloads) corrector.pass(parseUpdate(payload));
    return corrector;
  };

  it('draws the last frame and the edits since, in order', () => {
    const corrector = after('9,9,9,9', 'red', '1,5,5,5', '0,3,0,200,0', '1,0,0,100');
    const picture = corrector.change({ brightness: 10 });
    assert.deepEqual(picture.map(values), [
      [26, 0, 0],
      [0, 20, 0],
      [0, 0, 10],
    ]);
    assert.deepEqual(
      picture.map(({ edit }) => edit?.count),
      [undefined, 4, 1],
    );
  });

  it('draws nothing before a frame or after release', () => {
    assert.deepEqual(after().change({ gamma: 2 }), []);
    assert.deepEqual(after('red', '1,2,3,4', 'release').change({ gamma: 2 }), []);
  });

  it('keeps only the newest edits', () => {
    const edits = Array.from({ length: MOST_EDITS_KEPT + 5 }, (_, led) => `${led},1,1,1`);
    const picture = after(...edits).change({ gamma: 2 });
    assert.deepEqual([picture.length, picture[0].edit.start], [MOST_EDITS_KEPT, 5]);
  });

  it('takes all of a change or none, and goes back on null', () => {
    const corrector = after('200,0,0');
    assert.throws(() => corrector.change({ brightness: 1, gamma: 0 }), /"gamma" is 0, but must be/);
    assert.throws(() => corrector.change({ temperature: 7 }), /"temperature" is 7/);
    assert.deepEqual(values(corrector.change({ peakRed: 50 })[0]), [50, 0, 0]);
    corrector.change({ brightness: 100 });
    assert.deepEqual(values(corrector.change({ brightness: null })[0]), [50, 0, 0]);
  });

  it('tells settings from colours', () => {
    assert.deepEqual(settingsIn({ Brightness: 4, peak_red: 9 }), { brightness: 4, peakRed: 9 });
    assert.deepEqual(settingsIn(40, 'brightness'), { brightness: 40 });
    assert.equal(settingsIn({ brightness: 4, color: 'red' }), undefined);
    assert.equal(settingsIn(Buffer.alloc(3), 'gamma'), undefined);
    assert.equal(settingsIn({}), undefined);
  });
});
