import { BANDS, type Reading } from './measures';

const BPM = 120;
const SIXTEENTH = 60 / BPM / 4;
const STEPS = 32;

interface Instrument {
  /** Two bars of sixteenths. A hexadecimal digit is a note, and names its band. */
  readonly notes: string;
  /** In bands. */
  readonly width: number;
  readonly loudness: number;
  /** Seconds in which a note falls to 1/e. */
  readonly decay: number;
}

const BAND: Record<string, Instrument> = {
  kick: { notes: '0...0...0...0...0...0...0...0.0.', width: 1.8, loudness: 1, decay: 0.14 },
  bass: { notes: '..2...2...2..3....3...3...2..1..', width: 1.2, loudness: 0.6, decay: 0.2 },
  snare: { notes: '....9.......9.......9.......9..9', width: 5, loudness: 0.65, decay: 0.1 },
  hiHat: { notes: 'f.e.f.e.f.e.f.eff.e.f.e.f.e.f.ee', width: 2.2, loudness: 0.55, decay: 0.06 },
  tune: { notes: '5..7..8...a.8...6..8..b...9.7...', width: 1, loudness: 0.8, decay: 0.3 },
};

/** How many beats and notes the rhythm has had by then. */
export function builtInCounts(second: number): { beats: number; onsets: number } {
  const step = Math.floor(second / SIXTEENTH);
  return { beats: Math.floor(step / 4), onsets: step };
}

/** The measures of a made-up dance tune, for previews and trials. It repeats every 4 seconds. */
export function builtInRhythm(fromSecond: number, toSecond: number): Reading {
  const step = Math.floor(toSecond / SIXTEENTH);
  const stepBefore = Math.floor(fromSecond / SIXTEENTH);
  const bands = new Array<number>(BANDS).fill(0.04);
  let onset = false;
  for (const { notes, width, loudness, decay } of Object.values(BAND)) {
    const noteAt = (when: number): string => notes.charAt(((when % STEPS) + STEPS) % STEPS);
    let began = step;
    while (noteAt(began) === '.') began--;
    onset ||= began > stepBefore;
    const strength = loudness * Math.exp((began * SIXTEENTH - toSecond) / decay);
    const centre = parseInt(noteAt(began), 16);
    bands.forEach((value, band) => {
      bands[band] = Math.min(value + strength * Math.exp(-(((band - centre) / width) ** 2)), 1);
    });
  }
  const loudest = Math.max(...bands);
  return {
    level: 0.6 * bands[0] + 0.4 * loudest,
    bands,
    onset,
    beat: Math.floor(step / 4) > Math.floor(stepBefore / 4),
    bpm: BPM,
    mainFrequency: 60 * 1.38 ** bands.indexOf(loudest),
  };
}
