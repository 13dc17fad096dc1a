import { type Measures, STEPS_PER_SECOND } from '../measures';
import { BeatTracker } from './beats';
import type { Flux } from './onsets';

/** A silence this long ends a track. In steps. */
export const TRACK_GAP = 1.5 * STEPS_PER_SECOND;
/** Sound in which no note begins for so long has lost its beat. */
const LONGEST_NOTE = 3 * STEPS_PER_SECOND;

/** Tracks the beat while there is music, and starts afresh with every track. */
export class Rhythm {
  private tracker: BeatTracker | undefined;
  private stepsSinceSound = 0;
  private stepsSinceOnset = 0;

  next(flux: Flux, level: number, onset: boolean): Pick<Measures, 'beat' | 'bpm'> {
    this.stepsSinceSound = level > 0 ? 0 : this.stepsSinceSound + 1;
    this.stepsSinceOnset = onset ? 0 : this.stepsSinceOnset + 1;
    if (onset) this.tracker ??= new BeatTracker();
    else if (this.stepsSinceSound >= TRACK_GAP || this.stepsSinceOnset >= LONGEST_NOTE)
      this.tracker = undefined;
    if (!this.tracker) return { beat: false, bpm: 0 };

    const isDue = this.tracker.next(flux);
    const { bpm } = this.tracker;
    // A beat may fall in silence, just before its drum. After a whole beat of silence none does.
    return { beat: isDue && this.stepsSinceSound * bpm < 60 * STEPS_PER_SECOND, bpm };
  }
}
