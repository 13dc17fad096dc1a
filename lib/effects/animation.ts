import type { Clock } from '../base/clock';
import { blacklistedLeds, type Layout } from '../layout/layout';
import { Music, type MusicFeed, previewFeed } from '../music/music';
import { readArguments, type Arguments, type ValuesOf } from './arguments';
import { CountedCycles } from './counted';
import { STEPS, type Declaration, type Moment, type Simulation } from './declaration';
import { geometryOf, type Geometry } from './drawing/geometry';
import { chance } from './drawing/noise';
import { BLACK, put } from './drawing/pixels';
import { GlidingArguments } from './glide';
import { freePhase, sharedPhase, type Phase } from './phase';
import type { RawArgs } from './running-effect';

/** A simulation that is further behind, as at its start or after a stall, skips the older steps. */
const MOST_STEPS = 4 * STEPS;
const SILENT = new Music();

interface Beginning {
  /** An animation of the same effect to go on from, with its time and its state. */
  readonly before?: Animation;
  /** Seconds in which the numbers and colours of `before` become the new ones. */
  readonly glide?: number;
  /** False begins at the beginning, whatever the wall clock says. */
  readonly inStep?: boolean;
  /** Without one, a music effect draws the built-in rhythm. */
  readonly feed?: MusicFeed;
  /** It ends with this cycle, and holds that picture. */
  readonly count?: number;
}

/** A built-in effect with its arguments and its own time. The dialog's preview runs it too. */
export class Animation {
  readonly args: GlidingArguments;
  /** Seconds. What stands still for its layout, as a short text does, has the declared period. */
  readonly cycleLength: number | undefined;
  private readonly counted: CountedCycles | undefined;
  private readonly geometry: Geometry;
  private readonly dark: readonly number[];
  private readonly inStep: boolean;
  private readonly cyclesPerSecond: number;
  private readonly stillFrom: number;
  private readonly state: unknown;
  private readonly feed: MusicFeed;
  private stepsDone: number;
  private prepared: (Partial<Simulation> & { args: ValuesOf<Arguments> }) | undefined;
  private phase: Phase;
  private startedAt: number;
  private pausedAt: Moment | undefined;

  constructor(
    private readonly effect: Declaration,
    private readonly layout: Layout,
    given: RawArgs,
    private readonly clock: Pick<Clock, 'now' | 'wallTime'>,
    { before: earlier, glide = 0, inStep = true, feed, count }: Beginning = {},
  ) {
    const args = readArguments(effect.name, effect.args, given);
    const before =
      earlier && effect.goesOn?.(earlier.args.target, args) !== false ? earlier : undefined;
    const { cycles, elapsed = 0 } = before?.moment ?? {};
    this.args = new GlidingArguments(effect, args, before?.args, elapsed, glide);
    this.geometry = geometryOf(layout, args.reverse === true);
    this.dark = blacklistedLeds(layout);
    const period = effect.periodOn?.(this.geometry, args) ?? effect.period;
    const speed = Number(args.speed);
    this.cyclesPerSecond = period ? speed / period : 0;
    this.cycleLength = effect.period && speed > 0 ? (period || effect.period) / speed : undefined;
    this.counted = count === undefined ? undefined : new CountedCycles(count);
    this.feed = effect.needsMusic ? (feed ?? previewFeed(clock)) : { music: SILENT };
    const movesFor =
      this.cyclesPerSecond > 0 || effect.needsMusic ? Infinity : (effect.movesFor?.(args) ?? 0);
    this.stillFrom = Math.max(movesFor, this.args.endsAt);

    const kept = before?.layout === layout ? before : undefined;
    this.state = kept ? structuredClone(kept.state) : effect.state?.(this.geometry);
    // One that stands still from the start has no other time to fill its picture.
    this.stepsDone = kept?.stepsDone ?? (this.cyclesPerSecond > 0 ? 0 : -Infinity);

    this.inStep = earlier ? earlier === before && earlier.inStep : inStep;
    this.startedAt = clock.now() - elapsed * 1000;
    this.phase = this.phaseFrom(cycles, elapsed);
  }

  /** Seconds until its count is up. */
  get timeLeft(): number | undefined {
    if (!this.counted || !this.cycleLength) return undefined;
    const { cycles, elapsed } = this.moment;
    const done = this.cyclesPerSecond > 0 ? cycles * this.cycleLength : elapsed;
    return this.counted.count * this.cycleLength - done;
  }

  get moment(): Moment {
    if (this.pausedAt) return this.pausedAt;
    const wallTime = this.clock.wallTime();
    const elapsed = (this.clock.now() - this.startedAt) / 1000;
    const fed = this.effect.fed && this.args.at(elapsed)[this.effect.fed];
    return {
      cycles: this.phase(wallTime, elapsed),
      elapsed,
      wallTime,
      value: typeof fed === 'number' ? fed : 0,
      music: this.feed.music,
    };
  }

  /** The moment to show at this part of a preview's loop. */
  tour(part: number): Moment {
    return { ...this.moment, ...this.effect.tour?.(part, this.args.target) };
  }

  /** Whether the picture stays as it is from this moment on. */
  isStillAt(moment: Moment): boolean {
    return moment.elapsed >= this.stillFrom;
  }

  draw(pixels: Uint8Array, asked: Moment = this.moment): void {
    const moment = this.counted ? { ...asked, cycles: this.counted.shownFor(asked.cycles) } : asked;
    const args = this.args.at(moment.elapsed);
    if (this.prepared?.args !== args) {
      const drawing = this.effect.prepare(this.geometry, args, this.state);
      this.prepared = { args, ...(typeof drawing === 'function' ? { draw: drawing } : drawing) };
    }
    if (this.prepared.step) this.simulate(this.prepared.step, Math.floor(moment.cycles * STEPS));
    this.prepared.draw?.(pixels, moment);
    for (const led of this.dark) put(pixels, led, BLACK);
  }

  pause(): void {
    this.pausedAt = this.moment;
  }

  resume(): void {
    if (!this.pausedAt) return;
    const { cycles, elapsed } = this.pausedAt;
    this.startedAt = this.clock.now() - elapsed * 1000;
    this.phase = this.phaseFrom(cycles, elapsed);
    this.pausedAt = undefined;
  }

  private simulate(step: Simulation['step'], due: number): void {
    let [index, draws] = [Math.max(this.stepsDone, due - MOST_STEPS), 0];
    const random = (): number => chance(index, draws++);
    for (; index < due; index++, draws = 0) step(random);
    this.stepsDone = due;
  }

  private phaseFrom(cycles: number | undefined, elapsed: number): Phase {
    return this.inStep
      ? sharedPhase(cycles, this.clock.wallTime(), this.cyclesPerSecond)
      : freePhase(cycles ?? 0, elapsed, this.cyclesPerSecond);
  }
}
