import { type Frame, frameOf } from '../frame/frame';

const LEVEL = 96;
const RED = [LEVEL, 0, 0];
const GREEN = [0, LEVEL, 0];
const BLUE = [0, 0, LEVEL];
const WHITE = [LEVEL, LEVEL, LEVEL];
const MAGENTA = [LEVEL, 0, LEVEL];
const FAINT = [4, 4, 4];
const AFTER_RED = [GREEN, GREEN, BLUE, BLUE, BLUE];

export const TEST_PATTERN_MILLISECONDS = 15_000;

/**
 * One red, two green and three blue LEDs show the colour order. Every tenth is white, for
 * counting, and the last is magenta. Dim, so that a strip on USB power survives it.
 * Of several strands, the second opens with two red LEDs, the third with three, and so on.
 */
export function testPattern(...strandLengths: readonly number[]): Frame {
  const colors = strandLengths.flatMap((length, strand) => {
    const opening = [...Array<number[]>(strand + 1).fill(RED), ...AFTER_RED];
    return Array.from({ length }, (_, led) => {
      const marker = led === length - 1 ? MAGENTA : led % 10 === 9 ? WHITE : FAINT;
      return opening.at(led) ?? marker;
    });
  });
  return frameOf(Uint8Array.from(colors.flat()));
}
