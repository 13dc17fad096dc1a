/** The latest values of something that is measured at every step. Before the first, all are 0. */
export class History {
  private readonly values: Float64Array;
  private newest = 0;

  constructor(readonly length: number) {
    // Each value is written twice, so that reading needs no wrapping round.
    this.values = new Float64Array(2 * length);
  }

  push(value: number): void {
    this.newest = (this.newest || this.length) - 1;
    this.values[this.newest] = this.values[this.newest + this.length] = value;
  }

  /** The value of so many whole steps ago: 0 is the newest. */
  ago(steps: number): number {
    return this.values[this.newest + steps];
  }

  mean(steps = this.length): number {
    let sum = 0;
    for (let step = 0; step < steps; step++) sum += this.ago(step);
    return sum / steps;
  }
}
