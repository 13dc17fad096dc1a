import assert from 'node:assert/strict';
import type { Pico } from '../../../sim/pico/pico';
import type { Refresh } from '../../../sim/pico/pins';
import { ask, COMMAND } from '../../../sim/uno/host';
import { assertBetween, identify as identifyAny } from '../board';

/** The strands of a refresh, one after another. */
export const pixelsOf = (refresh: Refresh) =>
  Buffer.concat(refresh.flatMap((frame) => frame?.pixels ?? []));

/** Runs until there have been so many more refreshes, and gives them. */
export function nextRefreshes(pico: Pico, count: number) {
  pico.takeRefreshes();
  pico.runUntil(() => pico.refreshes.length >= count);
  return pico.refreshes.slice(0, count);
}

/** For a board whose strands are at rest: the refresh that this brings about. */
export function refreshAfter(pico: Pico, bytes: Uint8Array | string) {
  pico.send(bytes);
  return nextRefreshes(pico, 1)[0];
}

export const show = (pico: Pico, bytes: Uint8Array) => pixelsOf(refreshAfter(pico, bytes));

/** The mean of each byte over these refreshes. */
export function means(refreshes: Refresh[]) {
  const shown = refreshes.map(pixelsOf);
  return [...shown[0].keys()].map(
    (at) => shown.reduce((sum, pixels) => sum + pixels[at], 0) / shown.length,
  );
}

export function assertNear(actual: number[], expected: number[], tolerance: number) {
  assert.equal(actual.length, expected.length);
  expected.forEach((value, at) =>
    assertBetween(actual[at], value - tolerance, value + tolerance, `byte ${at}`),
  );
}

export function identify(pico: Pico) {
  const { results } = ask(pico, COMMAND.identify);
  return {
    ...identifyAny(pico),
    features: results[38],
    bytesPerSecond: results.readUInt32BE(39),
    ditherBits: results[43],
    settings: [...results.subarray(21, 38), ...results.subarray(44)],
  };
}

export function powerCycle(pico: Pico) {
  pico.cutPower();
  pico.powerOn();
  pico.drain();
}

/** Holds every pin of these refreshes to the limits of both old and new WS2812 and SK6812 parts. */
export function assertTiming(refreshes: Refresh[]) {
  const frames = refreshes.flat().filter((frame) => frame !== undefined);
  assert.notEqual(frames.length, 0);
  for (const { timing, strayBits } of frames) {
    assert.equal(strayBits, 0);
    for (const end of ['min', 'max']) {
      assertBetween(timing.zeroHigh[end], 0.3, 0.35, 'width of a zero');
      assertBetween(timing.oneHigh[end], 0.7, 0.75, 'width of a one');
      assertBetween(timing.bit[end], 1.24, 1.26, 'length of a bit');
    }
    assertBetween(timing.latch, 300, Infinity, 'pause');
  }
}
