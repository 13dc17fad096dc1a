import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseUpdate } from '../../../lib/frame/parse-update';
import { stripLayout } from '../../../lib/layout/layout';
import { Preview } from '../../../lib/preview/preview';
import { WiredPicture } from '../../../lib/preview/wired-picture';
import { Registry } from '../../../lib/source/registry';
import { FakeClock } from '../../support/fake-clock';

function shown({ ledCount = 0, undoGamma = false }, ...payloads) {
  const wired = new WiredPicture(new Registry(new FakeClock()).openReceiver('preview'));
  for (const payload of payloads) wired.show(parseUpdate(payload));
  const preview = new Preview(wired, {
    layout: ledCount ? stripLayout(ledCount) : undefined,
    undoGamma,
  });
  return Buffer.from(preview.snapshot('').pixels, 'base64').toString('hex').match(/.{6}/g);
}

describe('Preview', () => {
  it('cuts, pads and fills to the layout', () => {
    assert.deepEqual(shown({ ledCount: 1 }, ['red', 'blue']), ['ff0000']);
    assert.deepEqual(shown({ ledCount: 2 }, ['red']), ['ff0000', '000000']);
    assert.deepEqual(shown({ ledCount: 2 }, 'blue'), ['0000ff', '0000ff']);
  });

  it('is as long as the last frame or edit when there is no layout', () => {
    assert.equal(shown({}, 'red').length, 60);
    assert.equal(shown({}, ['red', 'red'], 'blue').length, 2);
    assert.equal(shown({}, '99,1,1,1').length, 100);
  });

  it('paints edits, also those that run off the end, until release', () => {
    const payloads = ['red', '1,9,0,0,255', '7,1,1,1'];
    assert.deepEqual(shown({ ledCount: 2 }, ...payloads), ['ff0000', '0000ff']);
    assert.deepEqual(shown({ ledCount: 2 }, ...payloads, 'release'), ['000000', '000000']);
  });

  it('tells the editor its layout once, and again when that changes', () => {
    const subject = { changes: 1, layout: stripLayout(2), view: () => parseUpdate('red').frame };
    const preview = new Preview(subject, { undoGamma: false });
    let drawn = '';
    const lengthTold = () => {
      const snapshot = preview.snapshot(drawn);
      drawn = snapshot.version;
      return snapshot.layout?.areas.length;
    };
    assert.equal(lengthTold(), 2);
    assert.equal(preview.snapshot(drawn), undefined);
    subject.changes++;
    assert.equal(lengthTold(), undefined);
    subject.layout = stripLayout(3);
    assert.equal(lengthTold(), 3);
  });

  it('shows white, 16 bits and corrected frames as a screen needs them', () => {
    assert.deepEqual(shown({ ledCount: 1 }, [250, 1, 0, 16]), ['ff1110']);
    assert.deepEqual(shown({}, Uint16Array.of(65535, 257, 0)), ['ff0100']);
    const halfCorrected = Math.round(65535 * (128 / 255) ** 2.6);
    assert.deepEqual(shown({ undoGamma: true }, Uint16Array.of(halfCorrected, 0, 0)), ['800000']);
  });
});
