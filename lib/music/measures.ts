/** What is known of the sound at one moment. */
export interface Measures {
  /** Loudness from 0 to 1, against the loudest of the last seconds. Silence is exactly 0. */
  readonly level: number;
  /** The same for each of 16 bands, from bass to treble. */
  readonly bands: readonly number[];
  /** A note or a drum has just begun. */
  readonly onset: boolean;
  /** The beat falls now. */
  readonly beat: boolean;
  /** Beats a minute, or 0 while no steady beat is heard. */
  readonly bpm: number;
}

/** Measures with what only WLED's effects ask for. */
export interface Reading extends Measures {
  /** In Hz: the strongest single tone. */
  readonly mainFrequency: number;
}

/** In Hz. They are WLED's, so that a band means the same on both sides of its sound sync. */
export const BAND_EDGES = [
  43, 86, 129, 216, 301, 430, 560, 818, 1120, 1421, 1895, 2412, 3015, 3704, 4479, 7106, 9259,
];
export const BANDS = BAND_EDGES.length - 1;

/** Sound is measured this many times a second, whatever its sample rate. */
export const STEPS_PER_SECOND = 100;

export const SILENCE: Reading = Object.freeze({
  level: 0,
  bands: Object.freeze(new Array<number>(BANDS).fill(0)),
  onset: false,
  beat: false,
  bpm: 0,
  mainFrequency: 0,
});

/** The later of two readings, with any onset or beat of the earlier. */
export function combine(earlier: Reading, later: Reading): Reading {
  return { ...later, onset: earlier.onset || later.onset, beat: earlier.beat || later.beat };
}

/** What flows and programs get: their own copy, in thousandths. */
export function measuresOf({ level, bands, onset, beat, bpm }: Measures): Measures {
  // Upwards, since only silence is 0.
  const round = (value: number): number => Math.ceil(1000 * value) / 1000;
  return { level: round(level), bands: bands.map(round), onset, beat, bpm };
}

/** What lights flash on: the beat, or every onset until a beat is found. */
export function isPulse({ onset, beat, bpm }: Measures): boolean {
  return bpm > 0 ? beat : onset;
}
