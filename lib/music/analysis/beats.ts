import { STEPS_PER_SECOND } from '../measures';
import { History } from './history';
import type { Flux } from './onsets';
import { MEMORY, type Tempo, TempoFinder } from './tempo';

// Times are in steps.
const REVIEW_EVERY = 25;
const FIRST_REVIEW = 2 * STEPS_PER_SECOND;
const COMB_LENGTH = 2.5 * MEMORY;
/** The smoothed flux is at its highest this long after a note began. */
const FLUX_DELAY = 4;
/** A review may move a beat to just before now. It is still told, this late at most. */
const LATEST_BEAT = 4;

/** So that one crash does not outweigh a bar. */
const STRONGEST_ACCENT = 15;
const REGULARITY = { toStart: 0.2, toGoOn: 0.12 };
const CANDIDATES = 8;
/** Places in a beat that are tried. Halves and thirds of it are whole. */
const PHASES = 48;
const USUAL_BPM = 140;
const FAST_BPM = 175;

/** What speaks for a row of beats. Fitted to the benchmark's tuning half: see docs/performance.md. */
const WEIGHTS = {
  regularity: 18,
  squaredOctavesFromUsual: -3.5,
  bpmBeyondFast: -0.07,
  sameTempo: 1.5,
  // Far less than for the phase, since the bass often plays on every other beat only.
  bassInTempo: 0.5,
  accentOnBeat: 6,
  accentHalfway: 0.7,
  // In swing, the note between two beats comes late, never early.
  accentAtTwoThirds: 1.8,
  accentAtOneThird: -2.4,
  bassOnBeat: 1.6,
  samePhase: 2,
};

/** A row of beats. */
interface Grid {
  readonly period: number;
  /** The step at which one of them fell. */
  readonly origin: number;
}

/** Flux against its own mean, so that 1 is usual however busy the music is. */
class Accents {
  readonly history = new History(COMB_LENGTH + 2 * STEPS_PER_SECOND);
  private readonly flux = new History(3);
  private mean = 0;
  private steps = 0;

  push(value: number): void {
    const { flux } = this;
    flux.push(value);
    this.mean += (value - this.mean) / Math.min(++this.steps, 4 * STEPS_PER_SECOND);
    const smooth = (flux.ago(0) + 2 * flux.ago(1) + flux.ago(2)) / 4;
    this.history.push(Math.min(smooth / (this.mean + 1e-4), STRONGEST_ACCENT));
  }

  /** A comb filter: for each phase, the logarithm of the mean accent a whole number of periods ago. */
  comb(period: number): Float64Array {
    const sums = new Float64Array(PHASES);
    let total = 0;
    for (let age = 0; age < Math.min(this.steps - period, COMB_LENGTH); age += period) {
      const weight = Math.exp(-age / MEMORY);
      total += weight;
      for (let phase = 0; phase < PHASES; phase++)
        sums[phase] += weight * this.history.ago(Math.round(age + (phase * period) / PHASES));
    }
    return sums.map((sum) => Math.log(sum / total + 0.5));
  }
}

/**
 * Foretells beats from the accents of the last seconds, so that each is told as it falls.
 * Autocorrelation proposes tempi; comb filters choose among them, and find the phase.
 */
export class BeatTracker {
  private readonly tempoFinder = new TempoFinder();
  private readonly all = new Accents();
  private readonly bass = new Accents();
  private grid: Grid | undefined;
  private step = 0;
  private lastBeat = -Infinity;

  /** 0 while no steady beat is heard. */
  get bpm(): number {
    return this.grid ? Math.round(10 * bpmOf(this.grid.period)) / 10 : 0;
  }

  /** Takes one step's flux, and tells whether a beat falls in that step. */
  next(flux: Flux): boolean {
    const { history } = this.all;
    this.all.push(flux.all);
    this.bass.push(flux.bass);
    this.tempoFinder.push(history.ago(0) - history.mean(STEPS_PER_SECOND));
    if (++this.step >= FIRST_REVIEW && this.step % REVIEW_EVERY === 0) this.grid = this.review();
    if (!this.grid) return false;

    const { origin, period } = this.grid;
    const isDue = (this.step - origin) % period < LATEST_BEAT;
    if (!isDue || this.step - this.lastBeat < 0.6 * period) return false;
    this.lastBeat = this.step;
    return true;
  }

  private review(): Grid | undefined {
    const tempi = this.tempoFinder.candidates(CANDIDATES);
    const needed = this.grid ? REGULARITY.toGoOn : REGULARITY.toStart;
    if (!tempi.some(({ regularity }) => regularity > needed)) return undefined;
    const fits = tempi.map(({ period }) => this.fitOfPhases(period));
    const basses = tempi.map(({ period }) => this.bass.comb(period));
    const best = indexOfMost(
      tempi.map(
        (tempo, index) =>
          this.scoreOf(tempo) +
          Math.max(...fits[index]) +
          WEIGHTS.bassInTempo * Math.max(...basses[index]),
      ),
    );

    const { period } = tempi[best];
    const originOf = (phase: number): number => this.step - FLUX_DELAY - (phase * period) / PHASES;
    const scores = fits[best].map(
      (fit, phase) =>
        fit +
        WEIGHTS.bassOnBeat * basses[best][phase] +
        (this.isSamePhase(period, originOf(phase)) ? WEIGHTS.samePhase : 0),
    );
    return { period, origin: originOf(indexOfMost(scores)) };
  }

  private scoreOf({ period, regularity }: Tempo): number {
    return (
      WEIGHTS.regularity * regularity +
      WEIGHTS.squaredOctavesFromUsual * Math.log2(bpmOf(period) / USUAL_BPM) ** 2 +
      WEIGHTS.bpmBeyondFast * Math.max(bpmOf(period) - FAST_BPM, 0) +
      (this.isSameTempo(period) ? WEIGHTS.sameTempo : 0)
    );
  }

  private fitOfPhases(period: number): number[] {
    const comb = this.all.comb(period);
    const later = (phase: number, part: number): number =>
      comb[(phase + PHASES - part * PHASES) % PHASES];
    return Array.from(
      comb,
      (accent, phase) =>
        WEIGHTS.accentOnBeat * accent +
        WEIGHTS.accentHalfway * later(phase, 1 / 2) +
        WEIGHTS.accentAtTwoThirds * later(phase, 2 / 3) +
        WEIGHTS.accentAtOneThird * later(phase, 1 / 3),
    );
  }

  private isSameTempo(period: number): boolean {
    return this.grid !== undefined && Math.abs(period / this.grid.period - 1) < 0.04;
  }

  private isSamePhase(period: number, origin: number): boolean {
    if (!this.grid || !this.isSameTempo(period)) return false;
    const beats = (origin - this.grid.origin) / period;
    return Math.abs(beats - Math.round(beats)) < 0.1;
  }
}

function bpmOf(period: number): number {
  return (60 * STEPS_PER_SECOND) / period;
}

function indexOfMost(values: readonly number[]): number {
  return values.indexOf(Math.max(...values));
}
