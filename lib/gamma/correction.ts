import { channelsAtKelvin } from '../color/chromaticity';
import type { Channels, Depth, Samples } from '../frame/frame';
import { curveTable } from './curve';
import type { GammaSettings } from './settings';

/** The colour temperature that tints nothing. */
const NEUTRAL_KELVIN = 6500;
/** What is left of a channel below this share of it is a rounding error, not light. */
const NEGLIGIBLE = 1e-9;
const NO_LIFT = [1, 1, 1, 1];

/**
 * One set of settings, applied to samples. Each value goes through
 * curve → colour temperature → white extraction → peak and brightness → rounding,
 * and is light from 0 to 1 until that last step.
 */
export class Correction {
  private readonly tint: readonly number[];
  private readonly whiteLed: readonly number[];
  private readonly gains: readonly number[];
  private readonly full: number;
  /** The least that a lit channel gets. One 8-bit step, since less may not reach the LED. */
  private readonly floor: number;
  private readonly curves: Partial<Record<Depth, Float64Array[]>> = {};
  private byteTable: Uint16Array | undefined;

  constructor(
    readonly settings: GammaSettings,
    depth: Depth,
  ) {
    const { exponents, peaks, brightness, keepLit } = settings;
    this.tint = lightAt(settings.temperature, exponents);
    this.whiteLed = lightAt(settings.whiteTemperature, exponents);
    this.gains = peaks.map((peak) => peak * brightness);
    this.full = 2 ** depth - 1;
    this.floor = keepLit ? this.full / 255 : 0;
  }

  channelsFor(input: Channels): Channels {
    return this.settings.whiteMode === 'none' ? input : 4;
  }

  /**
   * Fills `output`, which has this depth and `channelsFor(channels)` values per LED. `lifts`
   * multiply each channel's light after the curve, for 16-bit input.
   */
  apply(input: Samples, channels: Channels, output: Samples, lifts = NO_LIFT): void {
    const depth = input.BYTES_PER_ELEMENT === 2 ? 16 : 8;
    const curves = this.curvesFor(depth);
    if (this.settings.whiteMode !== 'none')
      this.applyWithWhite(curves, lifts, input, channels, output);
    else if (depth === 16) this.applyPerChannel(curves, lifts, input, channels, output);
    else lookUp((this.byteTable ??= this.tabulate()), input, channels, output);
  }

  private curvesFor(depth: Depth): Float64Array[] {
    const { exponents } = this.settings;
    return (this.curves[depth] ??= exponents.map((exponent) => curveTable(exponent, depth)));
  }

  /** Corrects a grey ramp of 256 RGBW pixels, which holds the result for any 8-bit value. */
  private tabulate(): Uint16Array {
    const ramp = new Uint8Array(256 * 4).map((_, at) => at >> 2);
    const table = new Uint16Array(ramp.length);
    this.applyPerChannel(this.curvesFor(8), NO_LIFT, ramp, 4, table);
    return table;
  }

  private applyPerChannel(
    curves: Float64Array[],
    lifts: readonly number[],
    input: Samples,
    channels: Channels,
    output: Samples,
  ): void {
    const { length } = input;
    const { full, floor } = this;
    for (let channel = 0; channel < channels; channel++) {
      const curve = curves[channel];
      const gain = this.gains[channel] * this.tint[channel] * lifts[channel];
      for (let at = channel; at < length; at += channels) {
        output[at] = rounded(full * curve[input[at]] * gain, floor);
      }
    }
  }

  private applyWithWhite(
    curves: Float64Array[],
    lifts: readonly number[],
    input: Samples,
    channels: Channels,
    output: Samples,
  ): void {
    const { tint, whiteLed, gains, full, floor } = this;
    const takenOver = this.settings.whiteMode === 'extract' ? 1 : 0;
    const light = new Float64Array(3);
    for (let from = 0, to = 0; from < input.length; from += channels, to += 4) {
      const ownWhite = channels === 4 ? curves[3][input[from + 3]] * lifts[3] : 0;
      let shared = 1 - ownWhite;
      for (let channel = 0; channel < 3; channel++) {
        light[channel] = curves[channel][input[from + channel]] * tint[channel] * lifts[channel];
        if (light[channel] < shared * whiteLed[channel])
          shared = light[channel] / whiteLed[channel];
      }
      for (let channel = 0; channel < 3; channel++) {
        const rest = light[channel] - takenOver * shared * whiteLed[channel];
        const isLit = rest > light[channel] * NEGLIGIBLE;
        output[to + channel] = isLit ? rounded(full * rest * gains[channel], floor) : 0;
      }
      output[to + 3] = rounded(full * (ownWhite + shared) * gains[3], floor);
    }
  }
}

function lookUp(table: Uint16Array, input: Samples, channels: Channels, output: Samples): void {
  for (let at = 0; at < input.length; at += channels) {
    output[at] = table[input[at] * 4];
    output[at + 1] = table[input[at + 1] * 4 + 1];
    output[at + 2] = table[input[at + 2] * 4 + 2];
    if (channels === 4) output[at + 3] = table[input[at + 3] * 4 + 3];
  }
}

function rounded(level: number, floor: number): number {
  return level < floor && level > 0 ? floor : (level + 0.5) | 0;
}

/** How much of R, G, B and W, from 0 to 1, is in white of this temperature. */
function lightAt(kelvin: number | undefined, exponents: readonly number[]): number[] {
  if (kelvin === undefined) return [1, 1, 1, 1];
  const neutral = channelsAtKelvin(NEUTRAL_KELVIN);
  const shares = channelsAtKelvin(kelvin).map((value, channel) => value / neutral[channel]);
  const strongest = Math.max(...shares);
  return [...shares.map((share, channel) => (share / strongest) ** exponents[channel]), 1];
}
