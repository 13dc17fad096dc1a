import type { Clock } from '../base/clock';
import { Ticker } from '../base/ticker';
import { BLACK } from '../color/color';
import { roundPicture } from '../effects/picture';
import { type Frame, ledCountOf, samplesOf, STEP } from '../frame/frame';
import { fillFrame } from '../frame/pixels';
import type { End } from './walkers';

/** The share of the time in which one LED fades, which gives the light a soft edge. */
const EDGE = 0.15;

export interface SweepRules {
  /** In milliseconds, from end to end. */
  readonly sweep: number;
  /** The LEDs of each step; the last number goes for all further steps. Empty for no steps. */
  readonly steps: readonly number[];
  readonly fps: number;
}

interface Run {
  readonly isComing: boolean;
  /** When the light set out from each end. Undefined until there is a picture to show. */
  readonly starts: Map<End, number | undefined>;
  /** How lit each LED was when the run began, from 0 to 1. */
  readonly before: ArrayLike<number>;
  readonly onDone?: () => void;
}

/** Uncovers or covers the lamp's picture along the strip, while that picture goes on playing. */
export class Sweep {
  private readonly ticker: Ticker;
  private run: Run | undefined;
  private frame = fillFrame(BLACK);

  constructor(
    private readonly rules: SweepRules,
    private readonly clock: Clock,
    /** For a frame that is one colour for the whole strip. */
    private readonly ledCount: () => number,
    private readonly send: (frame: Frame) => void,
  ) {
    this.ticker = new Ticker(clock, 1000 / rules.fps, () => this.tick());
  }

  get isRunning(): boolean {
    return this.run !== undefined;
  }

  get isGoing(): boolean {
    return this.run?.isComing === false;
  }

  /** Takes each of the lamp's frames. At rest they pass as they are. */
  show(frame: Frame): void {
    this.frame = frame;
    if (!this.run) this.send(frame);
    else if (!this.ticker.running) this.setOut(this.run);
  }

  /** Lights a dark strip from the lamp's next frame on, or joins or turns back a run. */
  comeFrom(end: End): void {
    const { run } = this;
    if (run?.isComing && run.starts.has(end)) return;
    this.run = run?.isComing
      ? run
      : { isComing: true, starts: new Map(), before: run ? this.levels(run) : [0] };
    this.run.starts.set(end, this.ticker.running ? this.clock.now() : undefined);
  }

  goFrom(end: End, onDone: () => void): void {
    const before = this.run ? this.levels(this.run) : [1];
    this.run = { isComing: false, starts: new Map([[end, undefined]]), before, onDone };
    this.setOut(this.run);
  }

  cancel(): void {
    this.run = undefined;
    this.ticker.stop();
  }

  private setOut({ starts }: Run): void {
    for (const end of starts.keys()) starts.set(end, this.clock.now());
    this.ticker.start();
  }

  private tick(): void {
    const { run, frame } = this;
    if (!run) return;
    const levels = this.levels(run);
    const isDone = levels.every((level) => level === Number(run.isComing));
    if (isDone) this.cancel();
    this.send(isDone && run.isComing ? frame : dimEachLed(frame, levels));
    if (isDone) run.onDone?.();
  }

  private levels({ isComing, starts, before }: Run): Float64Array {
    const { frame, rules } = this;
    const count = frame.fill ? this.ledCount() : ledCountOf(frame);
    const stepOf = stepsOfLeds(rules.steps, count);
    const last = stepOf[count - 1];
    const edge = rules.steps.length > 0 || last === 0 ? 1 / (last + 1) : EDGE;
    const now = this.clock.now();
    const [fromStart, fromEnd] = (['start', 'end'] as const).map(
      (end) => (now - (starts.get(end) ?? now)) / rules.sweep,
    );
    return Float64Array.from(stepOf, (step, led) => {
      const delay = ((1 - edge) * step) / Math.max(last, 1);
      const lead = Math.max(fromStart - delay, fromEnd - (1 - edge - delay));
      const passed = Math.min(Math.max(lead / edge, 0), 1);
      // The strip's length may have been learnt since.
      const old = before[Math.floor((led * before.length) / count)];
      return isComing ? Math.max(old, passed) : Math.min(old, 1 - passed);
    });
  }
}

/** The step that each LED is on. With no steps given, each is its own. */
function stepsOfLeds(sizes: readonly number[], count: number): Uint32Array {
  const steps = new Uint32Array(count);
  for (let [led, step] = [0, 0]; led < count; step++) {
    const size = sizes.at(step) ?? sizes.at(-1) ?? 1;
    steps.fill(step, led, led + size);
    led += size;
  }
  return steps;
}

/** Works on the exact picture, so that gamma can still make a dim lamp's edge smooth. */
function dimEachLed(frame: Frame, levels: Float64Array): Frame {
  const { channels, depth, exact } = frame;
  const source = samplesOf(exact ? { ...frame, data: exact.data, depth: 16 } : frame);
  const samples = new Float64Array(levels.length * channels);
  for (let at = 0; at < samples.length; at++) {
    const level = levels[Math.floor(at / channels)];
    samples[at] = (source[at % source.length] * level) / (exact ? STEP : 1);
  }
  return roundPicture({
    samples,
    channels,
    depth,
    fill: false,
    brightness: exact?.brightness ?? 1,
  });
}
