/** A phase that is out of step runs this much faster or slower until it is back. */
const CATCH_UP = 0.05;

/**
 * Counts cycles by the wall clock, so that hosts with the same time show the same picture. After a
 * pause or a change of speed it goes on from where it was, and gently gets back in step.
 */
export class Phase {
  private constructor(
    private readonly perMillisecond: number,
    private readonly since: number,
    /** Whole cycles ahead of the wall clock, which nobody can see. */
    private readonly laps: number,
    /** The rest, from -0.5 to 0.5, which is worked off. */
    private readonly lead: number,
  ) {}

  static inStep(perSecond: number): Phase {
    return new Phase(perSecond / 1000, 0, 0, 0);
  }

  static from(cycles: number, wallTime: number, perSecond: number): Phase {
    const perMillisecond = perSecond / 1000;
    const ahead = cycles - wallTime * perMillisecond;
    return new Phase(perMillisecond, wallTime, Math.round(ahead), ahead - Math.round(ahead));
  }

  at(wallTime: number): number {
    const workedOff = Math.abs(wallTime - this.since) * this.perMillisecond * CATCH_UP;
    const lead = Math.sign(this.lead) * Math.max(Math.abs(this.lead) - workedOff, 0);
    return wallTime * this.perMillisecond + this.laps + lead;
  }
}
