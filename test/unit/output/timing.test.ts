import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { bytes, color, rig } from './rig';

const reds = (sent) => sent.map(({ pixels }) => pixels[0]);
const gaps = (sent) => sent.slice(1).map(({ at }, index) => at - sent[index].at);

describe('pacing', () => {
  it('sends at once on a free link, and only the newest on a busy one', () => {
    const { addLayer, sent, clock } = rig({}, { fps: 50 });
    const layer = addLayer();
    for (const red of [1, 2, 3]) layer.show(bytes([red, 0, 0]));
    assert.deepEqual(reds(sent), [1]);
    clock.advance(500);
    assert.deepEqual([reds(sent), gaps(sent)], [[1, 3], [20]]);
  });

  it('repeats a still frame only as the device needs', () => {
    const { addLayer, sent, clock } = rig();
    addLayer().show(bytes([1, 0, 0]));
    clock.advance(3500);
    assert.deepEqual(gaps(sent), [1000, 1000, 1000]);
  });

  it('holds the newest frame until the link is ready', () => {
    const { addLayer, sent, link, clock } = rig({}, { ready: false });
    const layer = addLayer();
    for (const red of [1, 2]) layer.show(bytes([red, 0, 0]));
    clock.advance(5000);
    link.ready = true;
    link.changed.emit();
    assert.deepEqual(reds(sent), [2]);
  });

  for (const [what, fields, link, expected] of [
    ['the link', {}, { fps: 40, slack: 3 }, 400],
    ['the fps field', { fps: 25 }, { fps: 100 }, 250],
  ]) {
    it(`reaches the rate of ${what} although timers are late`, () => {
      const { addLayer, sent, clock } = rig(fields, link);
      const layer = addLayer();
      while (clock.now() < 10_000) {
        layer.show(bytes([1, 0, 0]));
        clock.stall(2.3);
      }
      assert.ok(Math.abs(sent.length - expected) <= 1, `${sent.length} frames`);
    });
  }

  it('never shortens the gap of a link that has no slack', () => {
    const { addLayer, sent, clock } = rig({}, { fps: 40 });
    const layer = addLayer();
    for (let step = 0; step < 2000; step++) {
      layer.show(bytes([1, 0, 0]));
      clock.stall(step % 7);
    }
    assert.ok(Math.min(...gaps(sent)) >= 25);
  });

  it('shows the rate in the status while frames flow', () => {
    const { addLayer, stage, clock } = rig();
    const layer = addLayer();
    for (let frame = 0; frame < 100; frame++) {
      layer.show(bytes([frame, 0, 0]));
      clock.advance(40);
    }
    assert.equal(stage.status.text, 'streaming, 25 fps');
    clock.advance(5000);
    assert.equal(stage.status.text, 'streaming');
  });
});

describe('smoothing', () => {
  it("blends over the set time at the device's rate, then rests", () => {
    const { addLayer, sent, clock } = rig({ ledCount: 1, smoothing: 0.1 }, { fps: 50 });
    addLayer().show(color(250, 0, 0));
    clock.advance(900);
    assert.deepEqual(reds(sent), [0, 50, 100, 150, 200, 250]);
  });

  it('turns round from what is showing', () => {
    const { addLayer, sent, clock } = rig({ ledCount: 1, smoothing: 0.1 }, { fps: 50 });
    const layer = addLayer();
    layer.show(color(250, 0, 0));
    clock.advance(30);
    layer.show(color(0, 0, 0));
    clock.advance(900);
    assert.deepEqual(reds(sent), [0, 50, 68, 53, 38, 23, 8, 0]);
  });

  it('arrives although the source repeats its picture', () => {
    const { addLayer, showing } = rig({ ledCount: 1, smoothing: 1 });
    const layer = addLayer();
    for (let frame = 0; frame < 61; frame++) {
      layer.show(color(200, 0, 0));
      showing();
    }
    assert.deepEqual(showing(), [200, 0, 0]);
  });

  it('makes 10 fps look like 60 when automatic', () => {
    const { addLayer, sent, clock } = rig({ ledCount: 1, smoothing: 'auto' });
    const layer = addLayer();
    for (let red = 0; red <= 240; red += 24) {
      layer.show(color(red, 0, 0));
      clock.advance(100);
    }
    const levels = reds(sent.filter(({ at }) => at > 200));
    const steps = levels.slice(1).map((level, index) => level - levels[index]);
    assert.ok(levels.length >= 53, `${levels.length} frames`);
    assert.ok(
      steps.every((step) => step >= 3 && step <= 5),
      String(steps),
    );
  });
});
