import { STEPS_PER_SECOND } from '../measures';
import { History } from './history';

const SLOWEST = 56;
const FASTEST = 210;
const TEMPI = 400;
/** In steps, from long to short, each a third of a percent from the next. */
const PERIODS = Array.from(
  { length: TEMPI },
  (_, index) => (60 * STEPS_PER_SECOND) / (SLOWEST * (FASTEST / SLOWEST) ** (index / (TEMPI - 1))),
);
const LONGEST_LAG = Math.ceil(8 * PERIODS[0]) + 1;

/** In steps: what is this old counts 1/e as much as what is new. */
export const MEMORY = 6 * STEPS_PER_SECOND;
const DECAY = Math.exp(-1 / MEMORY);

export interface Tempo {
  /** In steps. */
  readonly period: number;
  /** How well the sound repeats at this period and its multiples, up to 1. */
  readonly regularity: number;
}

/** Finds the periods at which the accents of the sound repeat, by their running autocorrelation. */
export class TempoFinder {
  private readonly accents = new History(LONGEST_LAG + 1);
  private readonly correlation = new Float64Array(LONGEST_LAG + 1);

  /** Takes one step's accent, whose mean is 0. */
  push(accent: number): void {
    const { accents, correlation } = this;
    accents.push(accent);
    for (let lag = 0; lag <= LONGEST_LAG; lag++)
      correlation[lag] = DECAY * correlation[lag] + accent * accents.ago(lag);
  }

  /** The most regular first. */
  candidates(most: number): Tempo[] {
    // Bars repeat more faithfully than beats, and their long lags tell the period more exactly.
    const regularities = PERIODS.map((period) => {
      const beats = this.at(period) + this.at(2 * period);
      const bars = this.at(4 * period) + this.at(8 * period);
      return (0.07 * beats + 0.43 * bars) / this.correlation[0];
    });
    const tempi: Tempo[] = [];
    regularities.forEach((regularity, index) => {
      const period = PERIODS[index];
      const isPeak = regularity > regularities[index - 1] && regularity >= regularities[index + 1];
      if (isPeak && this.at(period) > 0) tempi.push({ period, regularity });
    });
    return tempi.sort((a, b) => b.regularity - a.regularity).slice(0, most);
  }

  private at(lag: number): number {
    const { correlation } = this;
    const whole = Math.floor(lag);
    const step = correlation[whole + 1] - correlation[whole];
    return correlation[whole] + (lag - whole) * step;
  }
}
