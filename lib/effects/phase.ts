/** A phase that is out of step runs this much faster or slower until it is back. */
const CATCH_UP = 0.05;

/** The cycles that have passed, given the wall clock and the effect's own seconds. */
export type Phase = (wallTime: number, elapsed: number) => number;

/** Counts on from `cycles` by the effect's own time. */
export function freePhase(cycles: number, since: number, perSecond: number): Phase {
  return (_, elapsed) => cycles + (elapsed - since) * perSecond;
}

/**
 * Counts by the wall clock, so that hosts with the same time show the same picture. After a pause or
 * a change of speed it goes on from `cycles`, and gently gets back in step.
 */
export function sharedPhase(cycles: number | undefined, since: number, perSecond: number): Phase {
  const perMillisecond = perSecond / 1000;
  const ahead = cycles === undefined ? 0 : cycles - since * perMillisecond;
  // Nobody can see whole cycles; the rest is worked off.
  const laps = Math.round(ahead);
  const lead = ahead - laps;
  return (wallTime) => {
    const workedOff = Math.abs(wallTime - since) * perMillisecond * CATCH_UP;
    const left = Math.sign(lead) * Math.max(Math.abs(lead) - workedOff, 0);
    return wallTime * perMillisecond + laps + left;
  };
}
