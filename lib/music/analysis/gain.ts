import { BAND_EDGES, BANDS, STEPS_PER_SECOND } from '../measures';
import { History } from './history';
import { binAt } from './spectrum';

const decibels = (value: number): number => 10 ** (value / 20);

/** Below this is only the rounding of samples. */
const INAUDIBLE = decibels(-84);
/** Below this, a sound that does not vary by `LEAST_VARIATION` is hiss or hum. */
const FAINT = decibels(-48);
const LEAST_VARIATION = 2.5;
/** A peak is forgotten at 2 dB a second. */
const PEAK_DECAY = decibels(-2 / STEPS_PER_SECOND);
/** How far a band's gain is held back by the strongest band's, so that empty bands stay low. */
const SHARED_GAIN = 0.15;

const BAND_BINS = BAND_EDGES.map(binAt);
/** Music has less power the higher the band. */
const TILT = BAND_EDGES.map((hertz) => hertz ** 0.3);

/** Tells sound from silence, and scales it to the loudest of the last seconds. */
export class AutomaticGain {
  /** The loudest RMS of the last seconds, where 1 is full scale. */
  peak = INAUDIBLE;
  private readonly recent = new History(1.5 * STEPS_PER_SECOND);
  private readonly bandPeaks = new Float64Array(BANDS);
  private isFirst = true;

  /** From 0, which is silence, to 1. */
  level(amplitudes: Float64Array): number {
    const rms = rmsOf(amplitudes, 0, amplitudes.length);
    for (let step = this.isFirst ? this.recent.length : 1; step > 0; step--) this.recent.push(rms);
    this.isFirst = false;
    this.peak = Math.max(rms, this.peak * PEAK_DECAY, INAUDIBLE);
    return rms > INAUDIBLE && !this.isBackground() ? rms / this.peak : 0;
  }

  /** From 0 to 1. */
  bands(amplitudes: Float64Array): number[] {
    const { bandPeaks } = this;
    const bands: number[] = [];
    let strongest = INAUDIBLE;
    for (let band = 0; band < BANDS; band++) {
      bands.push(TILT[band] * rmsOf(amplitudes, BAND_BINS[band], BAND_BINS[band + 1]));
      bandPeaks[band] = Math.max(bands[band], bandPeaks[band] * PEAK_DECAY);
      strongest = Math.max(strongest, bandPeaks[band]);
    }
    return bands.map(
      (rms, band) => rms / (bandPeaks[band] + SHARED_GAIN * (strongest - bandPeaks[band])),
    );
  }

  /** For a new track, which may be much quieter than the last. */
  forgetPeaks(): void {
    this.peak = INAUDIBLE;
    this.bandPeaks.fill(0);
  }

  private isBackground(): boolean {
    let least = Infinity;
    let most = 0;
    for (let step = 0; step < this.recent.length && most < FAINT; step++) {
      least = Math.min(least, this.recent.ago(step));
      most = Math.max(most, this.recent.ago(step));
    }
    return most < FAINT && most < LEAST_VARIATION * least;
  }
}

function rmsOf(amplitudes: Float64Array, from: number, to: number): number {
  let power = 0;
  for (let bin = from; bin < to; bin++) power += amplitudes[bin] ** 2;
  return Math.sqrt(power);
}
