import type { Clock } from '../base/clock';
import { blacklistedLeds, type Layout } from '../layout/layout';
import { readArguments, type Arguments, type ValuesOf } from './arguments';
import type { Declaration, Draw, Moment } from './declaration';
import { geometryOf } from './drawing/geometry';
import { BLACK, put } from './drawing/pixels';
import { Phase } from './phase';
import type { RawArgs } from './running-effect';

/** How long a fed value takes to reach a new number, in seconds. */
const GLIDE = 0.25;

interface Glide {
  readonly from: number;
  readonly to: number;
  /** In elapsed seconds. */
  readonly endsAt: number;
}

/** A built-in effect with its arguments and its own time. The dialog's preview runs it too. */
export class Animation {
  private readonly args: ValuesOf<Arguments>;
  private readonly drawMoment: Draw;
  private readonly dark: readonly number[];
  private readonly cyclesPerSecond: number;
  private readonly stillFrom: number;
  private readonly glide: Glide;
  private phase: Phase;
  private startedAt: number;
  private pausedAt: Moment | undefined;

  /** With `before`, it carries on from that moment of the same effect. */
  constructor(
    private readonly effect: Declaration,
    layout: Layout,
    given: RawArgs,
    private readonly clock: Pick<Clock, 'now' | 'wallTime'>,
    before?: Moment,
  ) {
    const args = readArguments(effect.name, effect.args, given);
    this.args = args;
    this.drawMoment = effect.prepare(geometryOf(layout, args.reverse === true), args);
    this.dark = blacklistedLeds(layout);
    this.cyclesPerSecond = effect.period ? Number(args.speed) / effect.period : 0;

    const to = effect.fed ? Number(args[effect.fed]) : 0;
    const glides = before !== undefined && before.value !== to;
    this.glide = { from: before?.value ?? to, to, endsAt: glides ? before.elapsed + GLIDE : 0 };
    this.stillFrom =
      this.cyclesPerSecond > 0
        ? Infinity
        : Math.max(effect.movesFor?.(args) ?? 0, this.glide.endsAt);

    this.phase = Phase.inStep(this.cyclesPerSecond);
    this.startedAt = clock.now();
    if (before) this.carryOnFrom(before);
  }

  get moment(): Moment {
    if (this.pausedAt) return this.pausedAt;
    const wallTime = this.clock.wallTime();
    const elapsed = (this.clock.now() - this.startedAt) / 1000;
    const { from, to, endsAt } = this.glide;
    const value = to + ((from - to) * Math.max(endsAt - elapsed, 0)) / GLIDE;
    return { cycles: this.phase.at(wallTime), elapsed, wallTime, value };
  }

  /** The moment to show at this part of a preview's loop. */
  tour(part: number): Moment {
    return { ...this.moment, ...this.effect.tour?.(part, this.args) };
  }

  /** Whether the picture stays as it is from this moment on. */
  isStillAt(moment: Moment): boolean {
    return moment.elapsed >= this.stillFrom;
  }

  draw(pixels: Uint8Array, moment: Moment = this.moment): void {
    this.drawMoment(pixels, moment);
    for (const led of this.dark) put(pixels, led, BLACK);
  }

  pause(): void {
    this.pausedAt = this.moment;
  }

  resume(): void {
    if (this.pausedAt) this.carryOnFrom(this.pausedAt);
    this.pausedAt = undefined;
  }

  private carryOnFrom({ cycles, elapsed }: Moment): void {
    this.phase = Phase.from(cycles, this.clock.wallTime(), this.cyclesPerSecond);
    this.startedAt = this.clock.now() - elapsed * 1000;
  }
}
