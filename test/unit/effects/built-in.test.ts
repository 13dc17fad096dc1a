import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { parseColor } from '../../../lib/color/parse-color';
import { Animation } from '../../../lib/effects/animation';
import { BUILT_IN } from '../../../lib/effects/catalog';
import { defineEffect } from '../../../lib/effects/declaration';
import { PALETTE_NAMES } from '../../../lib/effects/drawing/palette';
import { EffectLibrary, setOf } from '../../../lib/effects/library';
import { stripLayout } from '../../../lib/layout/layout';
import { matrixLayout } from '../../../lib/layout/matrix';
import { ringLayout } from '../../../lib/layout/ring';
import { tvFrameLayout } from '../../../lib/layout/tv-frame';
import { wledLayout } from '../../../lib/layout/wled-layout';
import { ROOT } from '../../../scripts/paths';
import { FakeClock } from '../../support/fake-clock';
import { fc } from '../../support/property';

const SHAPES = [
  stripLayout(30),
  tvFrameLayout({ top: 10, right: 6, bottom: 10, left: 6 }),
  matrixLayout({ width: 8, height: 8 }),
  ringLayout({ rings: [24, 16, 12, 8, 1] }),
];
const ODD_SHAPES = [
  stripLayout(1),
  stripLayout(2),
  matrixLayout({ width: 1, height: 5 }),
  matrixLayout({ width: 20, height: 6 }),
  tvFrameLayout({ top: 0, right: 1, bottom: 0, left: 1 }),
  ringLayout({ rings: [1] }),
  wledLayout({ kind: 'ledmap', places: [3, -1, -1, -1, 0] }, { width: 1, height: 1 }),
  wledLayout({ kind: 'gaps', places: [1, -1, -1, -1, 0, 1] }, { width: 3, height: 2 }),
];

const findBuiltIn = (name) => new EffectLibrary().get(name);
const start = (name, args = {}, layout = stripLayout(10), clock = new FakeClock()) => ({
  clock,
  run: findBuiltIn(name).start({ layout, clock, args, inStep: true }),
});
const colors = (run) => run.frame().data.toString('hex').match(/.{6}/g);

function anyValue(argument) {
  const { type, min, max, whole, choices } = argument;
  if (type === 'number')
    return whole ? fc.integer({ min, max }) : fc.double({ min, max, noNaN: true });
  if (type === 'text') return fc.string({ unit: 'grapheme' });
  if (type === 'palette') return fc.constantFrom(...PALETTE_NAMES, ['red'], ['red', [0, 0, 9]]);
  return fc.constantFrom(
    ...{ color: ['black', '2700K'], flag: [true, false], choice: choices }[type],
  );
}

for (const effect of BUILT_IN) {
  describe(effect.name, () => {
    test('lights every shape, and moves exactly if it says so', () => {
      for (const layout of SHAPES) {
        const { clock, run } = start(effect.name, effect.fed ? { [effect.fed]: 50 } : {}, layout);
        const { animated } = run;
        const seen = new Set();
        let brightest = 0;
        // Lightning is dark most of the time.
        const isDone = (step) => step >= (brightest > 200 ? 10 : 200);
        for (let step = 0; !isDone(step); step++, clock.advance(37_130)) {
          seen.add(colors(run).join());
          brightest = Math.max(brightest, ...run.frame().data);
        }
        assert.ok(brightest > 200);
        assert.equal(seen.size > 1, animated);
      }
    });

    test('draws every byte, and from the moment alone, with any arguments', () => {
      const args = fc.record(
        Object.fromEntries(Object.entries(effect.args).map(([name, one]) => [name, anyValue(one)])),
      );
      fc.assert(
        fc.property(
          args,
          fc.constantFrom(...SHAPES, ...ODD_SHAPES),
          fc.nat(),
          (args, layout, later) => {
            const clock = new FakeClock();
            const [busy, idle] = [0, 1].map(() => new Animation(effect, layout, args, clock));
            const [dark, lit] = [0, 255].map((byte) =>
              new Uint8Array(layout.areas.length * 3).fill(byte),
            );
            busy.draw(new Uint8Array(dark));
            clock.advance(later);
            busy.draw(dark);
            idle.draw(lit);
            assert.deepEqual(dark, lit);
          },
        ),
        { numRuns: 25 },
      );
    });
  });
}

test('an effect that is commanded shows light within a second, on few LEDs and on many', () => {
  const layouts = [...SHAPES, stripLayout(5), matrixLayout({ width: 32, height: 8 })];
  for (const effect of BUILT_IN.filter(({ period }) => period)) {
    for (const layout of layouts) {
      const clock = new FakeClock();
      const animation = new Animation(effect, layout, {}, clock, { inStep: false });
      const pixels = new Uint8Array(layout.areas.length * 3);
      let isLit = false;
      for (let time = 0; time < 1000 && !isLit; time += 50, clock.advance(50)) {
        animation.draw(pixels);
        isLit = pixels.some((byte) => byte > 90);
      }
      assert.ok(isLit, `${effect.name} on ${layout.areas.length} LEDs`);
    }
  }
});

describe('on a strip', () => {
  /** One channel of each LED, in frames over ten seconds. */
  function framesOf(name, channel, args = {}) {
    const { clock, run } = start(name, args, stripLayout(60));
    return Array.from({ length: 100 }, () => {
      clock.advance(100);
      return [...run.frame().data].filter((_, at) => at % 3 === channel);
    });
  }

  test('fire has sparks and tongues that stand out from the LEDs beside them', () => {
    const hasPeak = (leds) =>
      leds.some((green, led) => green > 60 + Math.max(leds[led - 2], leds[led + 2]));
    assert.ok(framesOf('fire', 1).filter(hasPeak).length > 50);
  });

  test('a candle has light and shade, unless it does not flicker', () => {
    const contrast = (leds) => Math.max(...leds) - Math.min(...leds);
    assert.ok(framesOf('candle', 0).every((leds) => contrast(leds) > 60));
    assert.deepEqual(new Set(framesOf('candle', 0, { flicker: 0 }).flat()), new Set([255]));
  });

  test('a swirl spreads its colours alike over both halves', () => {
    const [greys] = framesOf('swirl', 0, { palette: ['black', 'white'], speed: 0 });
    assert.ok(new Set(greys).size > 20);
    assert.ok(greys.every((grey, led) => Math.abs(grey - greys[59 - led]) <= 1));
  });
});

test('hosts that started at different times show the same periodic effect', () => {
  for (const { name } of BUILT_IN.filter(({ period }) => period)) {
    const early = start(name);
    early.clock.advance(12_345);
    const late = start(name, {}, stripLayout(10), new FakeClock(early.clock.wallTime()));
    assert.deepEqual(colors(late.run), colors(early.run), name);
  }
});

describe('an effect that keeps state', () => {
  const sparks = (clock) =>
    new EffectLibrary().get('sparks').start({ layout: SHAPES[2], clock, args: {} });

  test('looks the same at any frame rate', () => {
    const pictures = [1000, 40, 8].map((gap) => {
      const clock = new FakeClock(gap);
      const run = sparks(clock);
      return Array.from({ length: 6 }, () => {
        for (let time = 0; time < 1000; time += gap, run.frame()) clock.advance(gap);
        return colors(run).join();
      });
    });
    assert.ok(new Set(pictures[0]).size > 3);
    assert.deepEqual(pictures.slice(1), [pictures[0], pictures[0]]);
  });

  test('keeps it through new arguments, and takes few steps after a stall', () => {
    let steps = 0;
    const counter = defineEffect({
      name: 'counter',
      period: 1,
      args: {},
      state: () => ({ count: 0 }),
      prepare: (_, __, state) => ({
        step: () => (steps++, state.count++),
        draw: (pixels) => pixels.fill(state.count),
      }),
    });
    const [clock, pixels] = [new FakeClock(), new Uint8Array(90)];
    const before = new Animation(counter, SHAPES[0], {}, clock, { inStep: false });
    clock.advance(1000);
    before.draw(pixels);
    const faster = new Animation(counter, SHAPES[0], { speed: 2 }, clock, { before });
    clock.advance(1000);
    faster.draw(pixels);
    assert.deepEqual([pixels[0], steps], [180, 180]);
    clock.advance(86_400_000);
    faster.draw(pixels);
    assert.equal(steps, 180 + 240);
  });
});

test('a rainbow goes round the hues, and the other way in reverse', () => {
  const hues = ['ff0000', 'ffff00', '00ff00', '00ffff', '0000ff', 'ff00ff'];
  assert.deepEqual(colors(start('rainbow', { speed: 0 }, stripLayout(6)).run), hues);
  assert.deepEqual(
    colors(start('rainbow', { speed: 0, reverse: true }, stripLayout(6)).run),
    hues.toReversed(),
  );
});

test('a sunrise only ever gets brighter, heeds no change of the clock, and comes to rest', () => {
  const { clock, run } = start('sunrise', { minutes: 10, color: 'white' });
  assert.deepEqual(colors(run), Array(10).fill('000000'));
  clock.jumpWallTime(3_600_000);
  for (let second = 0, before = 0; second < 600; second++) {
    assert.ok(run.animated);
    clock.advance(1000);
    const light = run.frame().data.reduce((sum, byte) => sum + byte);
    assert.ok(light >= before);
    before = light;
  }
  assert.deepEqual(colors(run), Array(10).fill('ffffff'));
  assert.equal(run.animated, false);
});

test('the clock points at the local time', () => {
  const clock = new FakeClock(new Date(2026, 5, 1, 15, 0, 45).getTime());
  const leds = colors(
    start('clock', { hours: 'red', minutes: 'lime', seconds: 'blue' }, stripLayout(60), clock).run,
  );
  assert.deepEqual([leds[15], leds[1], leds[45]], ['ff3030', '00ff00', '3030ff']);
});

test('the clock writes digits on a wide matrix', () => {
  const clock = new FakeClock(new Date(2026, 5, 1, 17, 42).getTime());
  const { run } = start(
    'clock',
    {},
    matrixLayout({ width: 17, height: 5, cabling: 'parallel' }),
    clock,
  );
  const dots = colors(run).map((color) => (color === '000000' ? ' ' : '#'));
  assert.deepEqual(dots.join('').match(/.{17}/g), [
    ' #  ###   # # ###',
    '##    # # # #   #',
    ' #    #   ### ###',
    ' #    # #   # #  ',
    '###   #     # ###',
  ]);
});

test('the wiring test marks the colour order, the tens and the end', () => {
  const leds = colors(start('wiring-test', {}, stripLayout(12)).run);
  assert.deepEqual(
    [0, 1, 2, 9, 11].map((led) => leds[led]),
    ['ff0000', '00ff00', '0000ff', 'a08000', 'ff00ff'],
  );
});

test('wrong arguments are named, with what is accepted', () => {
  assert.throws(() => start('solid', { colr: 'red' }), /no argument "colr". It takes: color/);
  assert.throws(() => start('solid', { color: 'reddish' }), /"color": "reddish" is not a colour/);
  assert.throws(() => start('fire', { speed: -1 }), /"speed" is -1, .* from 0 to 100/);
  assert.throws(() => start('fire', { palette: 'constructor' }), /or one of rainbow, party/);
  assert.throws(() => start('fire', { palette: Array(1e6).fill('red') }), /1 to 32 colours/);
});

test('names are found however they are written, and an exact one wins', () => {
  assert.equal(findBuiltIn('Mood Blobs').name, 'mood-blobs');
  assert.equal(findBuiltIn('colour_cycle').name, 'color-cycle');
  const library = new EffectLibrary(setOf([{ name: 'Fire' }]));
  assert.deepEqual(
    ['Fire', 'fire', 'FIRE'].map((name) => library.get(name).name),
    ['Fire', 'fire', 'fire'],
  );
  assert.throws(() => findBuiltIn('blobs'), /nearest names are: mood-blobs,/);
  assert.throws(() => findBuiltIn('candel'), /nearest names are: candle,/);
});

test("an effect that came after the first release does not hide a user's own", () => {
  const own = [{ name: 'snowfall' }, { name: 'Fireworks' }, { name: 'fire' }];
  const library = new EffectLibrary(setOf(own));
  assert.deepEqual(
    ['snowfall', 'FIREWORKS', 'fire'].map((name) => own.includes(library.get(name))),
    [true, true, false],
  );
});

test('a flow that named its "Snowfall" loosely still gets it', () => {
  const library = new EffectLibrary(setOf([{ name: 'Snowfall' }]));
  assert.deepEqual(
    [library.get('snowfall').name, findBuiltIn('snowfall').name],
    ['Snowfall', 'snowfall'],
  );
});

test('no effect takes the name of a colour, which is a command too', () => {
  for (const { name } of BUILT_IN) assert.throws(() => parseColor(name), /not a colour/, name);
});

test('the gallery has every effect and argument (npm run gallery)', () => {
  const sections = readFileSync(path.join(ROOT, 'docs', 'gallery.md'), 'utf8').split('\n### ');
  for (const { name, summary, args } of BUILT_IN) {
    const section = sections.find((text) => text.startsWith(`${name}\n`)) ?? '';
    const own = Object.entries(args).filter(([key]) => !['speed', 'reverse'].includes(key));
    for (const text of [summary, ...own.map(([, { help }]) => help)]) {
      assert.ok(section.includes(text), `${name}: ${text}`);
    }
  }
});
