import { type Samples, STEP } from '../frame/frame';

/** Dims all channels by one factor, which keeps hues, until their sum is within the budget. */
export function dimToBudget(samples: Samples, budget: number): void {
  if (budget === Infinity) return;
  const factor = budget / sumOf(samples);
  if (!(factor < 1)) return;
  for (let at = 0; at < samples.length; at++) samples[at] *= factor;
}

/** By how many 8-bit steps the pixels exceed the budget; zero or less if they do not. */
export function excessOver(pixels: Uint8Array, budget: number): number {
  return budget === Infinity ? 0 : sumOf(pixels) - budget;
}

/** Dithering can overshoot the budget by a few steps: takes back that many that it rounded up. */
export function takeBackExcess(pixels: Uint8Array, levels: Uint16Array, budget: number): void {
  let excess = excessOver(pixels, budget);
  for (let at = pixels.length - 1; at >= 0 && excess > 0; at--) {
    if (pixels[at] * STEP > levels[at]) {
      pixels[at]--;
      excess--;
    }
  }
}

function sumOf(samples: Samples): number {
  let sum = 0;
  for (let at = 0; at < samples.length; at++) sum += samples[at];
  return sum;
}
