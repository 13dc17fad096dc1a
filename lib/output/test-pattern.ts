import { type Frame, frameOf } from '../frame/frame';

const LEVEL = 96;
const RED = [LEVEL, 0, 0];
const GREEN = [0, LEVEL, 0];
const BLUE = [0, 0, LEVEL];
const WHITE = [LEVEL, LEVEL, LEVEL];
const MAGENTA = [LEVEL, 0, LEVEL];
const FAINT = [4, 4, 4];
const OPENING = [RED, GREEN, GREEN, BLUE, BLUE, BLUE];

export const TEST_PATTERN_MILLISECONDS = 15_000;

/**
 * One red, two green and three blue LEDs show the colour order. Every tenth is white, for
 * counting, and the last is magenta. Dim, so that a strip on USB power survives it.
 */
export function testPattern(ledCount: number): Frame {
  const pixels = new Uint8Array(ledCount * 3);
  for (let led = 0; led < ledCount; led++) {
    const marker = led === ledCount - 1 ? MAGENTA : led % 10 === 9 ? WHITE : FAINT;
    pixels.set(OPENING.at(led) ?? marker, led * 3);
  }
  return frameOf(pixels);
}
