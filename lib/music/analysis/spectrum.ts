import FFT from 'fft.js';

const WINDOW_SECONDS = 2048 / 44_100;
const SEMITONE = 2 ** (1 / 12);
const LOWEST = 2 / WINDOW_SECONDS;
const HIGHEST = 14_000;

/** In Hz. Bins are a semitone wide, but no narrower than the window can tell apart. */
const BIN_EDGES = [LOWEST];
for (let edge = LOWEST; edge < HIGHEST; BIN_EDGES.push(edge))
  edge = Math.max(edge * SEMITONE, edge + 1 / WINDOW_SECONDS);
export const BINS = BIN_EDGES.length - 1;

/** The first bin whose middle is above this frequency. */
export function binAt(hertz: number): number {
  return BIN_EDGES.findIndex((edge, bin) => edge + BIN_EDGES[bin + 1] > 2 * hertz);
}

/** The spectrum of the latest 46 ms, in bins that are the same for every sample rate. */
export class Spectrum {
  /** RMS amplitude in each bin, where 1 is full scale. */
  readonly amplitudes = new Float64Array(BINS);
  /** In Hz: the strongest single tone. */
  mainFrequency = 0;
  private readonly ring: Float64Array;
  private readonly window: Float64Array;
  private readonly fft: FFT;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  /** `BIN_EDGES` in lines of the FFT, each of which reaches from n to n + 1. */
  private readonly edges: Float64Array;
  private oldest = 0;

  constructor(private readonly sampleRate: number) {
    const length = Math.round(sampleRate * WINDOW_SECONDS);
    const size = 2 ** Math.ceil(Math.log2(length));
    // A Hann window keeps 3/8 of the power, and half of that is at negative frequencies.
    const scale = Math.sqrt(16 / (3 * length * size));
    this.window = Float64Array.from(
      { length },
      (_, index) => scale * Math.sin((Math.PI * (index + 0.5)) / length) ** 2,
    );
    this.ring = new Float64Array(length);
    this.fft = new FFT(size);
    this.input = new Float64Array(size);
    this.output = new Float64Array(2 * size);
    this.edges = Float64Array.from(BIN_EDGES, (hertz) =>
      Math.min((hertz * size) / sampleRate + 0.5, size / 2),
    );
  }

  add(sample: number): void {
    this.ring[this.oldest] = sample;
    if (++this.oldest === this.ring.length) this.oldest = 0;
  }

  /** Brings `amplitudes` and `mainFrequency` up to date. */
  measure(): void {
    const { ring, window, input, output, edges } = this;
    // A microphone's offset would leak into the lowest bins.
    let offset = 0;
    for (let index = 0; index < ring.length; index++) offset += ring[index];
    offset /= ring.length;
    for (let index = 0, from = this.oldest; index < ring.length; index++) {
      input[index] = (ring[from] - offset) * window[index];
      if (++from === ring.length) from = 0;
    }
    this.fft.realTransform(output, input);
    let strongest = 0;
    for (let bin = 0; bin < BINS; bin++) {
      let power = 0;
      for (let line = Math.floor(edges[bin]); line < edges[bin + 1]; line++) {
        const share = Math.min(line + 1, edges[bin + 1]) - Math.max(line, edges[bin]);
        const linePower = output[2 * line] ** 2 + output[2 * line + 1] ** 2;
        power += share * linePower;
        if (linePower <= strongest) continue;
        strongest = linePower;
        this.mainFrequency = (line * this.sampleRate) / input.length;
      }
      this.amplitudes[bin] = Math.sqrt(power);
    }
  }
}
