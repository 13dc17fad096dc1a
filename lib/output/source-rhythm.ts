/** Frames further apart than this are separate events, not a stream. */
const LONGEST_INTERVAL = 1100;
const FIRST_GUESS = 100;
const WEIGHT_OF_NEWEST = 0.25;

/** Follows the time between a source's frames, for automatic smoothing. In milliseconds. */
export class SourceRhythm {
  /** True from the third frame in a row. */
  isStream = false;
  private lastBeat = -Infinity;
  private average: number | undefined;

  beat(now: number): void {
    const gap = now - this.lastBeat;
    this.lastBeat = now;
    this.isStream = gap <= LONGEST_INTERVAL && this.average !== undefined;
    if (gap > LONGEST_INTERVAL) this.average = undefined;
    else if (this.average === undefined) this.average = gap;
    else this.average += (gap - this.average) * WEIGHT_OF_NEWEST;
  }

  /** Zero once the source has gone quiet. */
  intervalAt(now: number): number {
    return now - this.lastBeat > LONGEST_INTERVAL ? 0 : (this.average ?? FIRST_GUESS);
  }
}
