/** So near to the end of a cycle that nothing is left of it. */
const END = 1 - 1e-6;

/** Holds an effect to so many cycles, and shows the start and the end of each at any frame rate. */
export class CountedCycles {
  private asked = 0;
  private shown = -1;

  constructor(readonly count: number) {}

  /** What to draw in place of `cycles`. It differs by less than a frame, until the count is up. */
  shownFor(cycles: number): number {
    const whole = Math.floor(cycles);
    const isFirst = whole > this.shown;
    const isLast = cycles + (cycles - this.asked) >= whole + 1;
    this.asked = cycles;
    this.shown = Math.max(isFirst ? whole : isLast ? whole + END : cycles, this.shown);
    return Math.min(this.shown, this.count - 1 + END);
  }
}
