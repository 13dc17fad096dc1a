import { STEPS_PER_SECOND } from '../measures';
import { History } from './history';

/** A bin that is this far below the peak hardly counts. */
const FLOOR = 0.03;
/** In steps. */
const SHORTEST_GAP = 6;
const JUST_BEFORE = 8;

/** How much is new in a spectrum, as the mean rise of its bins on a logarithmic scale. */
export interface Flux {
  readonly all: number;
  readonly bass: number;
}

/**
 * Spectral flux, after Böck and Widmer's SuperFlux (2013). A bin is held against the most that it
 * had 20 to 40 ms ago, so that noise and beating tones do not count as new.
 */
export class SpectralFlux {
  private readonly bins: History[];

  constructor(
    bins: number,
    private readonly bassBins: number,
  ) {
    this.bins = Array.from({ length: bins }, () => new History(5));
  }

  next(amplitudes: ArrayLike<number>, peak: number): Flux {
    const { bins, bassBins } = this;
    const floor = FLOOR * peak;
    let all = 0;
    let bass = 0;
    for (let index = 0; index < bins.length; index++) {
      const bin = bins[index];
      bin.push(amplitudes[index]);
      const before = Math.max(bin.ago(2), bin.ago(3), bin.ago(4));
      if (bin.ago(0) > before) all += Math.log((bin.ago(0) + floor) / (before + floor));
      if (index < bassBins) bass = all;
    }
    return { all: all / bins.length, bass: bass / bassBins };
  }
}

/** Tells an onset as the flux rises above what came before, without waiting for its peak. */
export class OnsetDetector {
  private readonly history = new History(STEPS_PER_SECOND);
  private wasAbove = false;
  private stepsSinceOnset = Infinity;

  next(flux: number): boolean {
    const { history } = this;
    const isAbove = flux > 1.5 * history.mean(JUST_BEFORE) + 0.4 * history.mean() + 0.01;
    const isOnset = ++this.stepsSinceOnset >= SHORTEST_GAP && isAbove && !this.wasAbove;
    if (isOnset) this.stepsSinceOnset = 0;
    this.wasAbove = isAbove;
    history.push(flux);
    return isOnset;
  }
}
