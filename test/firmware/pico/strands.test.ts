import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { configurePico, deepFrame, picoWith } from '../../../sim/pico/host';
import { adaFrame, ask, awaFrame, COMMAND, storeScene } from '../../../sim/uno/host';
import { fc } from '../../support/property';
import { assertBetween, counters, noise, picture, solid } from '../board';
import {
  assertNear,
  assertTiming,
  identify,
  means,
  nextRefreshes,
  pixelsOf,
  refreshAfter,
  show,
} from './board';

const eight = (length) => Array(8).fill(length);
const deepen = (pixels) => Array.from(pixels, (value: number) => value * 257);
const deepNoise = (leds, seed = 0) => [
  ...new Uint16Array(Uint8Array.from(noise(leds * 6, seed)).buffer),
];
const lengthsOf = (refresh, channels = 3) =>
  refresh.map((frame) => (frame?.wire.length ?? 0) / channels);

describe('frames', () => {
  test('a blank board sends any frame once, unchanged, as GRB on GP2 alone', () => {
    const pico = picoWith();
    const everyValue = Buffer.from(Array.from({ length: 258 }, (_, index) => index));
    const frames = [
      adaFrame,
      awaFrame,
      (pixels) => awaFrame(pixels, [1, 2, 3, 4]),
      (pixels) => deepFrame(deepen(pixels)),
    ];
    for (const encode of frames) {
      const refresh = refreshAfter(pico, encode(everyValue));
      assert.deepEqual(lengthsOf(refresh), [86, 0, 0, 0, 0, 0, 0, 0]);
      assert.deepEqual([...refresh[0].wire.subarray(0, 6)], [1, 0, 2, 4, 3, 5]);
      assert.deepEqual(refresh[0].pixels, everyValue);
      pico.run(10);
      assert.equal(pico.refreshes.length, 1);
      assertTiming(pico.refreshes);
    }
    show(pico, adaFrame(picture(2)));
    assert.deepEqual(pico.pixels, Buffer.concat([picture(2)], everyValue.length));
  });

  test('each strand gets its own part of the frame, and its pin is silent after that', () => {
    const strands = [17, 1, 0, 8, 40, 9, 0, 39];
    const pico = picoWith({ strands });
    const refresh = refreshAfter(pico, awaFrame(picture(114)));
    assert.deepEqual(lengthsOf(refresh), strands);
    assert.deepEqual(pixelsOf(refresh), picture(114));
    assert.deepEqual(show(pico, deepFrame(deepen(picture(200, 1)))), picture(114, 1));
    assert.deepEqual(show(pico, adaFrame(picture(20))), Buffer.concat([picture(20)], 114 * 3));
  });

  test('a strand that is shortened or taken away is not left lit', () => {
    const pico = picoWith({ strands: [4, 4, 4] });
    show(pico, adaFrame(solid(12, [9, 9, 9])));
    configurePico(pico, { strands: [2, 0, 6] });
    pico.run(3);
    const lit = pico.strands.map((pixels) => pixels.filter((value) => value > 0).length / 3);
    assert.deepEqual(lit.slice(0, 3), [2, 0, 6]);
    assert.deepEqual(lengthsOf(refreshAfter(pico, adaFrame(picture(8)))).slice(0, 3), [2, 0, 6]);
  });

  test('every order, with white last', () => {
    const pico = picoWith();
    const values = { R: 10, G: 20, B: 30 };
    for (const order of ['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR']) {
      const strip = order.startsWith('G') ? 'sk6812' : 'ws2812';
      configurePico(pico, { strands: [0, 0, 0, 0, 0, 0, 0, 1], order, strip });
      pico.run(2);
      const { wire } = refreshAfter(pico, adaFrame(Buffer.from([10, 20, 30])))[7];
      const colors = [...order].map((letter) => values[letter]);
      const due = strip === 'ws2812' ? colors : [...colors.map((value) => value - 10), 10];
      assert.deepEqual([...wire], due, order);
    }
  });

  test('RGBW strands get the white out of the colours, calibrated if the frame says so', () => {
    const pico = picoWith({ strip: 'sk6812', strands: eight(5) });
    const pixels = picture(40);
    const due = Array.from({ length: 40 }, (_, led) => {
      const color = [...pixels.subarray(led * 3, led * 3 + 3)];
      return [...color.map((value) => value - Math.min(...color)), Math.min(...color)];
    });
    assert.deepEqual([...show(pico, awaFrame(pixels))], due.flat());
    assertTiming(pico.refreshes);

    pico.send(awaFrame(solid(40, [201, 201, 201]), [51, 255, 204, 102]));
    assertNear(means(nextRefreshes(pico, 32)).slice(-4), [120.6, 136.68, 168.84, 16.08], 0.03);
  });

  test('4,000 LEDs back to back: whole frames, exact pulses on all pins, the last one last', () => {
    const pico = picoWith({ strands: eight(500) });
    // Thrice what the inbox holds, so that it wraps at several places in a 16-bit pixel.
    const sent = Array.from({ length: 8 }, (_, index) => picture(4000, index));
    const encoders = [awaFrame, adaFrame];
    sent.forEach((pixels, index) =>
      pico.send(encoders[index]?.(pixels) ?? deepFrame(deepen(pixels))),
    );
    pico.drain(50);
    const shown = pico.refreshes.map((refresh) => {
      const pixels = pixelsOf(refresh);
      return sent.findIndex((candidate) => candidate.equals(pixels));
    });
    assert.deepEqual(shown, [0, 1, 2, 3, 4, 5, 6, 7]);
    assertTiming(pico.refreshes);
  });

  test('4,000 RGBW LEDs on one strand skip the frames that they have no time for', () => {
    const pico = picoWith({ strip: 'sk6812' });
    for (let level = 1; level <= 4; level++) pico.send(awaFrame(solid(4000, [level, 0, 0])));
    const shown = nextRefreshes(pico, 3).map(pixelsOf);
    assert.deepEqual(
      shown,
      [1, 2, 4].map((level) => solid(4000, [level, 0, 0, 0])),
    );
    const { shown: count, skipped, overflows } = counters(pico);
    assert.deepEqual([count, skipped, overflows], [3, 1, 0]);
  });

  test('a frame that is damaged, or that stalls, is never shown', () => {
    const pico = picoWith({ strands: [30, 30] });
    for (const frame of [awaFrame(picture(60)), deepFrame(deepNoise(60))]) {
      pico.send(frame.subarray(0, -9));
      pico.drain(50);
      frame[100] ^= 1;
      pico.send(frame);
    }
    pico.drain(5);
    assert.deepEqual(pico.refreshes, []);
    const { rejected, stalled } = counters(pico);
    assert.deepEqual([rejected, stalled], [2, 2]);
    pico.send(noise(60_000).map((byte) => byte & 0x1f));
    assert.deepEqual(show(pico, adaFrame(picture(60))), picture(60));
  });

  test('whatever the frames, the noise between them and the size of writes, the last is shown', () => {
    const pico = picoWith({ strands: eight(20) });
    const encoders = [adaFrame, awaFrame, (pixels) => deepFrame(deepen(pixels))];
    const message = fc.record({
      leds: fc.integer({ min: 1, max: 400 }),
      encode: fc.constantFrom(...encoders),
      before: fc.constantFrom('', 'A', 'Aw', 'Aw2', 'Ad2', '#', '#01f1d1\n'),
    });
    const stream = fc.array(message, { minLength: 1, maxLength: 6 });
    const property = fc.property(stream, fc.integer({ min: 7, max: 200 }), (messages, size) => {
      const sent = messages.map(({ leds }, index) => picture(leds, pico.now + index));
      const bytes = Buffer.concat(
        messages.flatMap(({ encode, before }, index) => [Buffer.from(before), encode(sent[index])]),
      );
      for (let at = 0; at < bytes.length; at += size) pico.send(bytes.subarray(at, at + size));
      pico.drain(10);
      const due = sent.map((pixels) => Buffer.concat([pixels], 160 * 3));
      for (const pixels of pico.takeRefreshes().map(pixelsOf)) {
        assert.ok(due.some((candidate) => candidate.equals(pixels)));
      }
      assert.deepEqual(pico.pixels, due.at(-1));
    });
    fc.assert(property, { numRuns: 40 });
  });

  test('a host that keeps the pace that identify gives has every frame shown', () => {
    const pico = picoWith({ strands: [100, 7] });
    const { period, features, bytesPerSecond, limits } = identify(pico);
    assert.deepEqual([limits[4], limits.readUInt16BE(6), features], [4, 4000, 0b1110]);
    assertBetween(period(107), 3.29, 3.31, 'time for a frame');
    assertBetween(bytesPerSecond, 500_000, 1_000_000, 'bytes a second');
    const sent = Array.from({ length: 20 }, (_, index) => picture(107, index));
    for (const pixels of sent) {
      pico.send(deepFrame(deepen(pixels)));
      pico.run(period(107));
    }
    pico.run(period(107));
    assert.deepEqual(pico.refreshes.map(pixelsOf), sent);
  });
});

describe('between the 8-bit steps', () => {
  for (const [strands, bits] of [
    [eight(100), 3],
    [[250], 2],
    [[3, 500], 1],
    [[10], 5],
  ] as const) {
    test(`strands of up to ${Math.max(...strands)} dither ${bits} bits, at over 30 Hz`, () => {
      const pico = picoWith({ strands: [...strands] });
      assert.equal(identify(pico).ditherBits, bits);
      const values = deepNoise(strands.reduce((sum, length) => sum + length));
      values.splice(0, 2, 65535, 0);
      pico.send(deepFrame(values));
      const turns = 2 ** bits;
      const refreshes = nextRefreshes(pico, turns + 1);
      assertTiming(refreshes);
      const due = values.map((value) => value / 257);
      assertNear(means(refreshes.slice(1)), due, 0.5 / turns);
      assertNear(means(refreshes.slice(0, 1)), due, 1);
      assert.deepEqual(pixelsOf(refreshes[turns]), pixelsOf(refreshes[0]));
      const pattern = refreshes[turns][0].start - refreshes[0][0].start;
      assertBetween(1000 / pattern, 30, 60, 'patterns a second');
    });
  }

  test('a strand too long to dither unseen is rounded, and then left alone', () => {
    const pico = picoWith({ strands: [600] });
    assert.equal(identify(pico).ditherBits, 0);
    const values = deepNoise(600);
    const rounded = values.map((value) => Math.round(value / 257));
    assert.deepEqual([...show(pico, deepFrame(values))], rounded);
    pico.run(40);
    assert.equal(pico.refreshes.length, 1);
  });

  test('a strand of one colour does not pulse as a whole', () => {
    const pico = picoWith({ strands: [96] });
    pico.send(deepFrame(Array(96 * 3).fill(257 * 0.375)));
    const lit = nextRefreshes(pico, 8).map((refresh) => pixelsOf(refresh).filter(Boolean).length);
    assert.deepEqual(lit, eight(96 * 3 * 0.375));
  });

  test('gamma and peaks shape 8-bit frames, and leave 16-bit ones alone', () => {
    const peak = [255, 128, 40];
    const pico = picoWith({ strands: eight(4), gamma: 2.2, peak });
    const pixels = Buffer.concat([solid(1, [255, 255, 255]), picture(31)]);
    assert.deepEqual(show(pico, deepFrame(deepen(pixels))), pixels);
    pico.send(adaFrame(pixels));
    const due = Array.from(pixels, (value, at) => (value / 255) ** 2.2 * peak[at % 3]);
    assertNear(means(nextRefreshes(pico, 64)), due, 1 / 100);
  });

  test('blending reaches each frame evenly, in the time between frames, and never jumps', () => {
    const pico = picoWith({ strands: [100], blend: true });
    const send = (level, time) => {
      pico.takeRefreshes();
      pico.send(adaFrame(solid(100, [level, 0, 0])));
      pico.run(time);
      return pico.refreshes.map(([frame]) => frame.pixels[0]);
    };
    send(0, 33);
    assertNear(send(200, 150), [20, 40, 60, 80, 100, 120, 140, 160, 180, 200], 1);

    // After a pause a blend takes 100 ms. This one is cut short, and the next starts from there.
    const levels = [200, ...send(0, 50), ...send(255, 60)];
    assertBetween(Math.min(...levels), 90, 110, 'turning point');
    assert.equal(levels.at(-1), 255);
    assert.ok(levels.every((level, at) => at === 0 || Math.abs(level - levels[at - 1]) < 13));
  });

  test('the current limit counts what the LEDs get, after gamma', () => {
    const pico = picoWith({ strands: [50, 50], maxCurrent: 2000, gamma: 2 });
    const milliamps = (frame) => {
      pico.send(frame);
      pico.drain(6);
      const totals = nextRefreshes(pico, 16).map((refresh) =>
        pixelsOf(refresh).reduce((sum, value) => sum + value, 0),
      );
      return 100 + (Math.max(...totals) * 20) / 255;
    };
    assertBetween(milliamps(deepFrame(Array(300).fill(65535))), 1970, 2000);
    assertBetween(milliamps(adaFrame(solid(100, [255, 255, 255]))), 1970, 2000);
    assertBetween(milliamps(adaFrame(solid(100, [128, 128, 128]))), 1605, 1620);
  });
});

test('a 16-bit picture fades to the stored scene, which lies across the strands', () => {
  const pico = picoWith({ strands: [0, 3, 2], idleScene: 'stored', gamma: 2 });
  storeScene(pico, picture(5));
  show(pico, deepFrame(deepen(picture(5, 1))));
  ask(pico, COMMAND.idleNow);
  pico.run(510);
  const halfway = Array.from(picture(5), (value, at) => (value + picture(5, 1)[at]) / 2);
  assertNear([...pico.pixels], halfway, 8);
  pico.run(550);
  assert.deepEqual(pico.pixels, picture(5));
});
