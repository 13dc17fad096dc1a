import type { Clock } from '../base/clock';
import { clamp } from '../base/values';
import { builtInCounts, builtInRhythm } from './built-in-rhythm';
import { Envelope } from './envelope';
import { BANDS, isPulse, type Measures, SILENCE } from './measures';

// Times are in seconds.
/** How far back `past` reaches, and in what steps. */
export const LONGEST_PAST = 4;
const ROW = 0.02;
const ROWS = LONGEST_PAST / ROW + 2;
/** Measures count for this long if no more come. */
const HOLD = 0.25;
const PULSE_DECAY = 0.2;
const PEAK_FALL = 2;
const KEPT_BEATS = 8;

/** The music as effects draw it. All that they need of its past is here, so they keep nothing. */
export class Music extends Envelope {
  /** The level and each band, falling more slowly still. */
  peak = 0;
  readonly bandPeaks = new Float32Array(BANDS);
  /** Beats and onsets so far. Until a beat is found, every onset counts as one. */
  beats = 0;
  onsets = 0;
  /** The seconds since each of the latest beats, the newest first. */
  readonly beatAges = new Float64Array(KEPT_BEATS).fill(Infinity);
  private newest: Measures = SILENCE;
  private heardAt = -Infinity;
  private time = -Infinity;
  private readonly rows = new Float32Array(ROWS * BANDS);

  get bpm(): number {
    return this.newest.bpm;
  }

  /** 1 on the beat, falling towards 0 before the next. */
  get pulse(): number {
    return Math.exp(-this.beatAges[0] / PULSE_DECAY);
  }

  /** A band as it was so many seconds ago. */
  past(seconds: number, band: number): number {
    const place = (this.time - Math.min(seconds, LONGEST_PAST)) / ROW;
    const row = Math.floor(place);
    const before = this.rows[offsetOf(row - 1) + band];
    return before + (place - row) * (this.rows[offsetOf(row) + band] - before) || 0;
  }

  hear(measures: Measures, time: number): void {
    this.moveTo(time);
    this.newest = measures;
    this.heardAt = time;
    if (measures.onset) this.onsets++;
    if (isPulse(measures)) {
      this.beats++;
      this.beatAges.copyWithin(1, 0)[0] = 0;
    }
    this.moveTo(time);
  }

  moveTo(time: number): this {
    const passed = clamp(time - this.time, 0, LONGEST_PAST + 1);
    if (time > this.heardAt + HOLD) this.newest = SILENCE;
    this.follow(this.newest, passed);
    const fall = passed / PEAK_FALL;
    this.peak = Math.max(this.level, this.peak - fall);
    for (let band = 0; band < BANDS; band++)
      this.bandPeaks[band] = Math.max(this.bands[band], this.bandPeaks[band] - fall);
    for (let beat = 0; beat < KEPT_BEATS; beat++) this.beatAges[beat] += passed;
    for (let row = Math.floor((time - passed) / ROW); row <= time / ROW; row++)
      this.rows.set(this.newest.bands, offsetOf(row));
    this.time = time;
    return this;
  }
}

function offsetOf(row: number): number {
  return (((row % ROWS) + ROWS) % ROWS) * BANDS;
}

/** Where effects get the music from. */
export interface MusicFeed {
  /** As it is now. */
  readonly music: Music;
}

/** The built-in rhythm, for previews. */
export function previewFeed(clock: Pick<Clock, 'now'>): MusicFeed {
  const music = new Music();
  let row = -Infinity;
  return {
    get music(): Music {
      const seconds = clock.now() / 1000;
      const due = Math.floor(seconds / ROW);
      for (row = Math.max(row, due - ROWS); row < due; row++)
        music.hear(builtInRhythm(row * ROW, (row + 1) * ROW), (row + 1) * ROW);
      // By the time and not by what was replayed, so that a moment always looks the same.
      return Object.assign(music.moveTo(seconds), builtInCounts(due * ROW));
    },
  };
}
