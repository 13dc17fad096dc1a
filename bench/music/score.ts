const FIRST_SECOND = 8;
const LAST_SECOND = 39;

/** How much earlier and later than the truth a result may be told, in seconds. */
export type Tolerance = readonly [early: number, late: number];
export const BEAT_TOLERANCE: Tolerance = [0.07, 0.07];
export const ONSET_TOLERANCE: Tolerance = [0.02, 0.15];

export interface Score {
  readonly fMeasure: number;
  /** Of each result that matched. */
  readonly delays: readonly number[];
}

/** Matches each result to the nearest true time that is still free. */
export function score(
  allTold: readonly number[],
  allTrue: readonly number[],
  [early, late]: Tolerance,
): Score {
  const isScored = (time: number): boolean => time >= FIRST_SECOND && time <= LAST_SECOND;
  const told = allTold.filter(isScored);
  const free = new Set(allTrue.filter(isScored));
  const total = told.length + free.size;
  const delays = told.flatMap((time) => {
    const nearest = [...free]
      .filter((truth) => time >= truth - early && time <= truth + late)
      .sort((a, b) => Math.abs(time - a) - Math.abs(time - b))
      .at(0);
    if (nearest === undefined) return [];
    free.delete(nearest);
    return [time - nearest];
  });
  return { fMeasure: total === 0 ? 1 : (2 * delays.length) / total, delays };
}
