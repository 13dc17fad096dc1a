import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import convert from 'color-convert';
import { Signal } from '../../../lib/base/signal';
import { oklchBlend } from '../../../lib/effects/blend';
import { EffectLibrary, setOf } from '../../../lib/effects/library';
import { pictureOf, roundPicture } from '../../../lib/effects/picture';
import { frameOf } from '../../../lib/frame/frame';
import { stripLayout } from '../../../lib/layout/layout';
import { fc } from '../../support/property';
import { rig } from './rig';

const frame = (pixels) => frameOf(Buffer.from(pixels));
const mix = (from, to, progress, fade = oklchBlend()) =>
  roundPicture(fade(pictureOf(from), pictureOf(to), progress));
const blend = (from, to, progress, fade = undefined) => [
  ...mix(frame(from), frame(to), progress, fade).data,
];
const distance = (one, other) =>
  Math.max(...one.map((value, index) => Math.abs(value - other[index])));

/** CIE L* of the light that leaves a strip with a gamma of 2.6: another measure than the fade's own. */
function lightness(pixels) {
  const [r, g, b] = pixels.map((value) => (value / 255) ** 2.6);
  return convert.xyz.lab.raw(0, 100 * (0.2126 * r + 0.7152 * g + 0.0722 * b), 0)[0];
}

describe('a cross-fade', () => {
  it('begins and ends exactly on its two pictures', () => {
    const pixel = fc.array(fc.integer({ min: 0, max: 255 }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(pixel, pixel, (from, to) => {
        assert.deepEqual(blend(from, to, 0), from);
        assert.deepEqual(blend(from, to, 1), to);
      }),
    );
  });

  it('takes even steps of lightness', () => {
    const levels = [0.2, 0.4, 0.6, 0.8, 1].map((progress) =>
      lightness(blend([0, 0, 0], [255, 255, 255], progress)),
    );
    const steps = levels.slice(1).map((level, index) => level - levels[index]);
    assert.ok(Math.max(...steps) - Math.min(...steps) < 1, String(steps));
  });

  it('is neither dark nor grey halfway between vivid colours', () => {
    const vivid = ['red', 'yellow', 'lime', 'cyan', 'blue', 'magenta'].map((name) =>
      convert.keyword.rgb(name),
    );
    for (const from of vivid) {
      for (const to of vivid) {
        const middle = blend(from, to, 0.5);
        const weakestLight = (Math.min(...middle) / Math.max(...middle)) ** 2.6;
        assert.ok(weakestLight < 0.4, `${from} to ${to}: ${middle}`);
        assert.ok(lightness(middle) >= Math.min(lightness(from), lightness(to)) - 1);
      }
    }
  });

  it('keeps the hue on the way to black', () => {
    assert.deepEqual(blend([255, 0, 0], [0, 0, 0], 0.5).slice(1), [0, 0]);
  });

  it('makes no jump when a moving picture passes the opposite hue', () => {
    const fade = oklchBlend();
    const middles = Array.from({ length: 120 }, (_, step) =>
      blend([255, 0, 0], convert.hsv.rgb(120 + step, 100, 100), 0.5, fade),
    );
    const hues = middles.map((middle) => convert.rgb.hsv(middle)[0]);
    hues
      .slice(1)
      .forEach((hue, index) => assert.ok(Math.abs(hue - hues[index]) < 30, String(hues)));
  });

  it('joins pictures of different shapes', () => {
    const deep = frameOf(Uint16Array.of(65_535, 0, 0, 65_535, 0, 0, 0, 0), 4);
    const end = mix(deep, frameOf(Buffer.from([0, 0, 255]), 3, true), 1);
    assert.deepEqual(end, frameOf(Uint16Array.of(0, 0, 65_535, 0, 0, 0, 65_535, 0), 4));
    assert.deepEqual(blend([9, 9, 9], [50, 50, 50, 70, 70, 70], 0), [9, 9, 9, 0, 0, 0]);
  });
});

describe('the strip', () => {
  it('shows one fill frame from deploy, and then rests', () => {
    const room = rig();
    room.wait(3600);
    assert.deepEqual(room.updates, [
      { kind: 'frame', frame: frameOf(Buffer.from([200, 100, 50]), 3, true) },
    ]);
    assert.equal(room.clock.pendingTimers, 0);
  });

  it('fades from the last live frame, LED by LED, and turns round in mid-fade without a jump', () => {
    const room = rig({ fade: 4, color: 'white' });
    room.send(Buffer.from([20, 20, 20, 90, 90, 90]));
    const from = room.updates.length - 1;
    room.wait(7);
    room.set({ state: 'OFF', transition: 2 });
    room.wait(1.9);
    const shown = room.updates.slice(from).map((update) => [...update.frame.data]);
    assert.ok(shown.length > 100 && shown.every(({ length }) => length === 6));
    shown.slice(1).forEach((pixels, index) => assert.ok(distance(pixels, shown[index]) <= 4));
    room.wait(0.2);
    assert.deepEqual([room.pixels, room.clock.pendingTimers], [[0, 0, 0], 0]);
  });

  it('drops a fade for a live frame', () => {
    const room = rig();
    room.set('blue');
    room.wait(0.5);
    room.send(Buffer.from([1, 2, 3]));
    room.wait(2);
    assert.equal(room.updates.at(-1).passed, true);
  });

  it('fades into a moving stream when asked to, and then passes it', () => {
    const room = rig({ liveFade: 2.5, color: 'white' });
    room.play(1, () => [0, 0, 0]);
    assert.ok(room.pixels[0] > 100 && room.pixels[0] < 200);
    room.play(2);
    assert.deepEqual([room.pixels, room.updates.at(-1).passed], [[1, 20, 30], undefined]);
    room.play(1);
    assert.equal(room.updates.at(-1).passed, true);
  });

  it('fades to black before it releases the device, once, and comes back from black', () => {
    const room = rig({ whenOff: 'release' });
    room.set('off');
    room.wait(2);
    room.set({ state: 'OFF', color: 'blue' });
    room.wait(2);
    assert.equal(room.pixels, 'released');
    assert.ok(room.updates.at(-2).frame.data[0] < 10);
    room.set('on');
    room.wait(0.1);
    assert.ok(room.pixels[2] > 0 && room.pixels[2] < 30);
  });

  it('fits colours and gradients to a layout, or else to the last stream', () => {
    assert.deepEqual(
      rig({ color: '1,2,3' }, { layout: stripLayout(2) }).pixels,
      [1, 2, 3, 1, 2, 3],
    );
    const gradient = { look: 'gradient', colors: 'red, lime, blue', fade: 0 };
    const [red, lime, blue] = [
      [255, 0, 0],
      [0, 255, 0],
      [0, 0, 255],
    ];
    assert.deepEqual(
      rig(gradient, { layout: stripLayout(5) }).pixels,
      [red, blend(red, lime, 0.5), lime, blend(lime, blue, 0.5), blue].flat(),
    );
    const room = rig(gradient);
    room.send(Buffer.alloc(9));
    room.wait(5);
    assert.deepEqual(room.pixels, [red, lime, blue].flat());
  });

  it('shows a colour per LED at its brightness', () => {
    assert.deepEqual(
      rig({ look: 'pixels', colors: 'red, blue', brightness: 20 }).pixels,
      [51, 0, 0, 0, 0, 51],
    );
  });

  it('plays an effect while idle only, until a colour replaces it', () => {
    const room = rig({ look: 'effect', effect: 'rainbow' }, { layout: stripLayout(10) });
    room.wait(1);
    assert.ok(room.updates.length >= 29);
    assert.equal(room.state.effect, 'rainbow');
    room.set('off');
    room.wait(2);
    assert.equal(room.clock.pendingTimers, 0);
    room.set({ state: 'ON', color: 'red' });
    room.wait(2);
    assert.deepEqual([room.state.effect, room.clock.pendingTimers], [null, 0]);
  });

  it('sends every step of a dim fade, with a brightness that glides or stays on the lit side', () => {
    const room = rig({ brightness: 1 });
    const factorsAfter = (command) => {
      room.updates.length = 0;
      room.set(command);
      room.wait(2);
      return room.updates.flatMap(({ frame }) => frame.exact?.brightness ?? []);
    };
    const rising = factorsAfter({ brightness_pct: 2 });
    assert.ok(
      rising.length >= 29 && rising.every((factor, at) => factor > (rising[at - 1] ?? 0.01)),
    );
    assert.equal(rising.at(-1), 0.02);
    for (const power of ['off', 'on']) {
      const factors = factorsAfter(power);
      assert.ok(factors.length >= 28 && factors.every((factor) => factor === 0.02), power);
    }
  });

  it('begins a commanded effect at its beginning, and a finished one again', () => {
    const room = rig({ fade: 0 });
    for (let attempt = 0; attempt < 5; attempt++, room.wait(0.37)) {
      room.set('red');
      room.set('flash');
      assert.deepEqual(room.pixels, [255, 255, 255]);
    }
    for (let morning = 0; morning < 2; morning++, room.wait(3600)) {
      room.set('sunrise');
      assert.equal(Math.max(...room.pixels), 0);
    }
  });

  it('shows its colour while a script is broken, and tries again', () => {
    const runs = [];
    const start = () => {
      runs.push({
        animated: false,
        changed: new Signal(),
        failed: new Signal(),
        frame: () => frame([2, 4, 6]),
      });
      return runs.at(-1);
    };
    const library = new EffectLibrary(setOf([{ name: 'mine', start }]));
    const room = rig({ look: 'effect', effect: 'Mine', brightness: 50 }, { library });
    runs[0].failed.emit(new Error('oops'));
    assert.deepEqual(
      [room.pixels, room.status, room.errors],
      [[100, 50, 25], 'mine failed', ['oops']],
    );
    room.wait(2);
    assert.deepEqual([room.pixels, room.state.effect], [[1, 2, 3], 'mine']);
    assert.notEqual(room.status, 'mine failed');
  });

  it('comes back with its colour if the script that it remembers has gone', () => {
    const stored = rig().light.remember();
    stored.lamp.effect = 'deleted';
    const room = rig({}, { stored });
    assert.deepEqual([room.pixels, room.status], [[200, 100, 50], 'deleted failed']);
  });

  it('takes another layout at once', () => {
    const room = rig({ look: 'effect', effect: 'rainbow' });
    room.light.setLayout(stripLayout(7));
    assert.equal(room.pixels.length, 21);
  });

  it('leaves no timer behind when closed in mid-fade', () => {
    const room = rig({ presence: true });
    room.send(true);
    room.light.close();
    room.send(false);
    assert.equal(room.clock.pendingTimers, 0);
  });
});

it('blinks a counted notification over whatever it shows, and changes nothing', () => {
  const flash = { effect: 'flash', args: { color: 'blue' } };
  for (const [before, notification] of [
    ['on', flash],
    ['off', flash],
    [Buffer.from([1, 2, 3]), flash],
    ['on', { color: 'blue' }],
    ['off', { effect: 'flash', color: { r: 0, g: 0, b: 255 } }],
  ]) {
    const lamp = rig({ fade: 0, liveFade: 0 });
    lamp.send(before);
    const [pixels, states] = [lamp.pixels, lamp.states.length];
    lamp.updates.length = 0;
    lamp.send({ ...notification, count: 2 });
    lamp.wait(0.3);
    lamp.send(before);
    lamp.wait(0.8);
    const blues = lamp.updates.map(({ frame }) => frame.data[2]).slice(0, -1);
    assert.deepEqual(
      blues.filter((blue, at) => blue !== blues[at - 1]),
      [255, 0, 255, 0],
    );
    assert.deepEqual([lamp.pixels, lamp.states.length], [pixels, states]);
  }
  assert.throws(() => rig().set({ effect: 'sunrise', count: 2 }), /cannot be counted/);
});
