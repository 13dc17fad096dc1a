import { BANDS, type Measures } from './measures';

/** Seconds in which a value falls from 1 to 0. */
const FALL = 0.35;

/** Level and bands that rise at once and fall slowly, as the eye likes them. */
export class Envelope {
  level = 0;
  readonly bands = new Array<number>(BANDS).fill(0);

  /** Moves on by these seconds, towards the measures. */
  follow({ level, bands }: Measures, seconds: number): void {
    const fall = seconds / FALL;
    this.level = Math.max(level, this.level - fall);
    for (let band = 0; band < BANDS; band++)
      this.bands[band] = Math.max(bands[band], this.bands[band] - fall);
  }
}
