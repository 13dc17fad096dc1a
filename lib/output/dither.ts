import { clamp } from '../base/values';
import { STEP } from '../frame/frame';
import type { StripShape } from './link';

/** A pixel's pattern repeats at least this often, or the eye would take it for blinking. */
const SLOWEST_PATTERN_HZ = 7;
const MOST_BITS = 4;
/** Phases are fractions of this. */
const TURN = 0x10000;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** The bits of dithering that a frame rate bears: 3 at 60 fps, none below 14 fps. */
export function ditherBitsAt(fps: number): number {
  return clamp(Math.floor(Math.log2(fps / SLOWEST_PATTERN_HZ)), 0, MOST_BITS);
}

/** Turns 16-bit levels into 8-bit pixels whose mean over frames and neighbours is the level. */
export class Ditherer {
  /** Evenly spread, so the strip's total light is steady; shuffled, so neighbours differ. */
  private readonly phases: Uint16Array;
  private frameNumber = 0;

  constructor(private readonly shape: StripShape) {
    const { ledCount } = shape;
    let stride = Math.round(ledCount * GOLDEN_SECTION);
    while (greatestCommonDivisor(stride, ledCount) !== 1) stride++;
    this.phases = new Uint16Array(ledCount).map(
      (_, led) => (((led * stride) % ledCount) * TURN) / ledCount,
    );
  }

  /** Renders the next frame of the pattern. Answers whether any level lay between two steps. */
  dither(levels: Uint16Array, pixels: Uint8Array, bits: number): boolean {
    const { phases } = this;
    const { ledCount, channels } = this.shape;
    const turn = this.nextTurn(bits);
    let remainders = 0;
    for (let led = 0, at = 0; led < ledCount; led++) {
      // 0 to 256, so a whole step, black included, is never rounded up. One threshold for all
      // channels keeps a grey from sparkling in colours.
      const threshold = (((phases[led] + turn) & (TURN - 1)) * STEP) >>> 16;
      for (const end = at + channels; at < end; at++) {
        const level = levels[at];
        const pixel = ((level + threshold) / STEP) | 0;
        pixels[at] = pixel;
        remainders |= level - pixel * STEP;
      }
    }
    return remainders !== 0;
  }

  /** Counts in bit-reversed order, which makes each pixel's pattern as fast as it can be. */
  private nextTurn(bits: number): number {
    this.frameNumber = (this.frameNumber + 1) % 2 ** MOST_BITS;
    let turn = 0;
    for (let bit = 0; bit < bits; bit++)
      turn += ((this.frameNumber >> bit) & 1) * (TURN >> (bit + 1));

    // Half the gap between the thresholds in use: the mean is then rounded, not truncated.
    const { ledCount } = this.shape;
    const thresholdCount = (ledCount * 2 ** bits) / greatestCommonDivisor(ledCount, 2 ** bits);
    return turn + Math.floor(TURN / thresholdCount / 2);
  }
}

/** Without dithering: to the nearest step, or to the one below. */
export function quantize(levels: Uint16Array, pixels: Uint8Array, to: 'nearest' | 'below'): void {
  const threshold = to === 'nearest' ? STEP >> 1 : 0;
  for (let at = 0; at < levels.length; at++) pixels[at] = ((levels[at] + threshold) / STEP) | 0;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
