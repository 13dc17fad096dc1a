import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { COLOR_ORDERS } from '../../../lib/output/color-order';
import { bytes, color, deepColor, rig } from './rig';

const [RED, GREEN, BLUE, BLACK] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [0, 0, 0],
];

describe('layers', () => {
  it('drives two ranges of one strip', () => {
    const { addLayer, showing } = rig({ ledCount: 4 });
    addLayer({ count: 1 }).show(color(...RED));
    addLayer({ start: 2 }).show(bytes([...GREEN, ...BLUE]));
    assert.deepEqual(showing(), [RED, BLACK, GREEN, BLUE].flat());
  });

  it('covers the ambient light for the hold time, counted from the last frame', () => {
    const { addLayer, showing, clock } = rig({ ledCount: 1 });
    const [doorbell, ambient] = [addLayer({ priority: 1, hold: 2 }), addLayer()];
    doorbell.show(color(...RED));
    clock.advance(1500);
    doorbell.show(color(...RED));
    ambient.show(color(...BLUE));
    clock.advance(1900);
    assert.deepEqual(showing(), RED);
    clock.advance(100);
    assert.deepEqual(showing(), BLUE);
  });

  it('shows the latest of equal priorities', () => {
    const { addLayer, showing } = rig({ ledCount: 1 });
    const [first, second] = [addLayer(), addLayer()];
    second.show(color(...RED));
    first.show(color(...BLUE));
    assert.deepEqual(showing(), BLUE);
    first.release();
    assert.deepEqual(showing(), RED);
  });

  it('releases the device with the last layer, and then keeps no timer', () => {
    const { addLayer, link, clock } = rig({ ledCount: 1 });
    const layers = [addLayer({ hold: 60 }), addLayer()];
    for (const layer of layers) layer.show(color(...RED));
    layers[0].release();
    assert.equal(link.releases, 0);
    layers[1].release();
    layers[1].release();
    assert.deepEqual([link.releases, clock.pendingTimers], [1, 0]);
  });

  it('releases once on close, and sends nothing afterwards', () => {
    const { addLayer, link, stage, clock, sent } = rig({ ledCount: 1 });
    const layer = addLayer();
    layer.show(color(...RED));
    addLayer({ hold: 5 }).show(color(...BLUE));
    stage.close();
    assert.equal(clock.pendingTimers, 0);
    layer.show(color(...GREEN));
    clock.advance(10_000);
    assert.deepEqual([link.releases, sent.length], [1, 1]);
  });

  it('shows the test pattern above all layers, for a while', () => {
    const { addLayer, stage, showing, clock } = rig({ ledCount: 12 });
    addLayer({ priority: 0 }).show(color(1, 1, 1));
    stage.showTestPattern();
    assert.deepEqual(showing().slice(0, 6), [96, 0, 0, 0, 96, 0]);
    assert.deepEqual(showing().slice(27), [96, 96, 96, 4, 4, 4, 96, 0, 96]);
    clock.advance(15_000);
    assert.deepEqual(showing(), Array(36).fill(1));
  });
});

describe('the length of the strip', () => {
  it('cuts or pads a frame, with one warning', () => {
    const { addLayer, showing, warnings } = rig({ ledCount: 2 });
    const layer = addLayer();
    layer.show(bytes([RED, GREEN, BLUE].flat()));
    assert.deepEqual(showing(), [RED, GREEN].flat());
    layer.show(bytes(BLUE));
    assert.deepEqual(showing(), [BLUE, BLACK].flat());
    assert.deepEqual(warnings, ['A frame of 3 LEDs came for 2; it is cut.']);
  });

  it('is the longest frame if nobody gives it', () => {
    const { addLayer, showing } = rig();
    const layer = addLayer();
    layer.show(bytes([RED, GREEN].flat()));
    layer.show(color(...BLUE));
    assert.deepEqual(showing(), [BLUE, BLUE].flat());
  });

  it('is assumed for a lone colour, with advice', () => {
    const { addLayer, showing, warnings, clock } = rig();
    addLayer().show(color(...RED));
    assert.deepEqual([showing(), warnings], [Array(5).fill(RED).flat(), []]);
    clock.advance(5000);
    assert.match(warnings[0], /Enter the LED count/);
  });

  it('may be learnt after a colour and an edit have come', () => {
    const { addLayer, showing, link, warnings } = rig({}, { ready: false });
    const layer = addLayer();
    layer.show(color(...RED));
    layer.edit(1, 1, color(...BLUE));
    Object.assign(link, { ready: true, ledCount: 7 });
    link.changed.emit();
    assert.deepEqual(showing(), [RED, BLUE, RED, RED, RED, RED, RED].flat());
    assert.deepEqual(warnings, []);
  });

  it('refuses what the link cannot carry, and keeps the picture', () => {
    const { addLayer, showing } = rig({}, { mostLeds: 1 });
    const layer = addLayer();
    layer.show(bytes(RED));
    assert.throws(() => layer.show(bytes([GREEN, GREEN].flat())), /too long/);
    assert.throws(() => addLayer({ start: 65535 }).show(bytes([RED, RED].flat())), /65536 at most/);
    assert.deepEqual(showing(), RED);
  });

  it('warns of a range that lies past the end', () => {
    const { addLayer, showing, warnings } = rig({ ledCount: 1 });
    addLayer({ start: 1 }).show(color(...RED));
    assert.deepEqual(showing(), BLACK);
    assert.match(warnings[0], /starts at LED 1, but the strip has 1/);
  });
});

describe('edits', () => {
  it("change a copy of the node's last frame, counted from its first LED", () => {
    const { addLayer, showing } = rig({ ledCount: 4 });
    const layer = addLayer({ start: 1 });
    const frame = bytes([RED, RED, RED].flat());
    layer.show(frame);
    layer.edit(1, 99, color(...GREEN));
    layer.edit(2, 1, deepColor(0, 0, 65535));
    assert.deepEqual(showing(), [BLACK, RED, GREEN, BLUE].flat());
    assert.deepEqual([...frame.data], [RED, RED, RED].flat());
  });

  it('are refused outside the range', () => {
    const { addLayer } = rig({ ledCount: 4 });
    assert.throws(() => addLayer({ count: 2 }).edit(2, 1, color(...RED)), /LED 2 is not among/);
  });
});

describe('channels', () => {
  it('come in all 6 RGB and 24 RGBW orders', () => {
    assert.equal(new Set(COLOR_ORDERS).size, 30);
    const levels = { R: 1, G: 2, B: 3, W: 4 };
    for (const colorOrder of COLOR_ORDERS) {
      const { addLayer, showing } = rig({ ledCount: 2, colorOrder });
      addLayer().show(color(...[1, 2, 3, 4].slice(0, colorOrder.length)));
      assert.deepEqual(
        showing(),
        [...colorOrder.repeat(2)].map((letter) => levels[letter]),
      );
    }
  });

  it('mix white into the colours of an RGB strip', () => {
    const { addLayer, showing } = rig({ ledCount: 1 }, { channelsFor: () => 3 });
    addLayer().show(color(250, 10, 0, 20));
    assert.deepEqual(showing(), [255, 30, 20]);
  });

  it('leave white off for RGB frames on an RGBW strip', () => {
    const { addLayer, showing, stage } = rig({ colorOrder: 'GRB' }, { channelsFor: () => 4 });
    addLayer().show(bytes([1, 2, 3]));
    assert.deepEqual(showing(), [2, 1, 3, 0]);
    assert.deepEqual([...stage.picture().data], [2, 1, 3, 0]);
  });
});
