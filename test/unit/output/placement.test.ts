import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { bytes, color, rig } from './rig';

const greys = (...levels) => bytes(levels.flatMap((level) => [level, level, level]));
const reds = (pixels) => pixels.filter((_, at) => at % 3 === 0);
const plain = (ledCount, level) => greys(...Array(ledCount).fill(level));

describe('a part of a picture', () => {
  const picture = greys(1, 2, 3, 4, 5, 6, 7);
  for (const [fields, expected] of [
    [{ from: 0 }, [1, 2, 3, 4, 5]],
    [{ from: 2 }, [3, 4, 5, 6, 7]],
    [{ from: 1, reverse: true }, [6, 5, 4, 3, 2]],
    [{ mirror: true }, [3, 2, 1, 2, 3]],
    [{ mirror: true, reverse: true }, [1, 2, 3, 2, 1]],
    [{ mirror: true, from: 4, start: 1 }, [0, 6, 5, 5, 6]],
    [{ from: 3, reverse: true, start: 1, count: 2 }, [0, 5, 4, 0, 0]],
  ]) {
    it(`is shown with ${JSON.stringify(fields)}`, () => {
      const { addLayer, showing, warnings } = rig({ ledCount: 5 });
      addLayer(fields).show(picture);
      assert.deepEqual([reds(showing()), warnings], [expected, []]);
    });
  }

  it('takes edits by the LEDs of the picture, and a colour as it is', () => {
    const { addLayer, showing } = rig({ ledCount: 3 });
    const layer = addLayer({ from: 10, reverse: true });
    layer.show(color(5, 5, 5));
    layer.edit(8, 3, color(9, 9, 9));
    assert.deepEqual(reds(showing()), [5, 5, 9]);
    assert.throws(() => layer.edit(13, 1, color(1, 1, 1)), /LED 13/);
  });

  it('is black, with a warning, where the picture does not reach', () => {
    const { addLayer, showing, warnings } = rig({ ledCount: 3 });
    addLayer({ from: 10 }).show(picture);
    assert.deepEqual(reds(showing()), [0, 0, 0]);
    assert.match(warnings.join(), /7 LEDs came for 13/);
  });
});

describe('a length that is only inferred', () => {
  it('shrinks after a deploy, and leaves the LEDs beyond it dark', () => {
    const { addLayer, showing, stage } = rig({ maxCurrent: 1800 });
    const { layer, show } = addLayer();
    show(plain(300, 255));
    assert.equal(showing()[0], 25);
    show(plain(30, 255));
    assert.equal(showing().length, 900, 'one short frame is padded');

    stage.expectChange(layer);
    show(plain(30, 255));
    assert.deepEqual(reds(showing()), [...Array(30).fill(255), ...Array(270).fill(0)]);
    show(color(255, 255, 255));
    assert.deepEqual(showing(), Array(90).fill(255));
  });

  it('is not held by a node that has gone, or by the test pattern', () => {
    const { addLayer, showing, stage, clock } = rig();
    const [long, short] = [addLayer({ count: 8 }), addLayer({ count: 2 })];
    long.show(color(1, 1, 1));
    stage.showTestPattern();
    short.show(color(2, 2, 2));
    stage.removeLayer(long.layer);
    clock.advance(20_000);
    assert.deepEqual(reds(showing()), [2, 2]);
  });

  it('grows under smoothing without going through black', () => {
    const { addLayer, clock, sent } = rig({ smoothing: 1 });
    const layer = addLayer();
    layer.show(plain(2, 200));
    clock.advance(2000);
    sent.length = 0;
    layer.show(plain(4, 200));
    clock.advance(2000);
    assert.deepEqual([...new Set(sent.map(({ pixels }) => pixels[0]))], [200]);
    assert.ok(new Set(sent.map(({ pixels }) => pixels[9])).size > 10, 'the new LEDs fade in');
  });
});
