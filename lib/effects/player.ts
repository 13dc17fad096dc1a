import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { Signal } from '../base/signal';
import type { Status } from '../base/status';
import type { Update } from '../frame/update';
import type { Layout } from '../layout/layout';
import { MusicListener } from '../music/listener';
import { straightBlend, type Blend } from './blend';
import { pictureOf, type Picture } from './picture';
import { Playback, type PlayOptions } from './playback';
import { Renderer } from './renderer';
import { Restarter } from './restarter';
import {
  blackFrame,
  checkCountable,
  ForbiddenError,
  stillPreset,
  type Preset,
  type RunningEffect,
  type StartOptions,
} from './running-effect';
import type { PlayerSettings } from './settings';
import { Transition } from './transition';

/** How many effects may wait for their turn to come back. Each may be a script's process. */
const DEEPEST = 4;

export const DARKNESS = stillPreset('black', blackFrame);

/** Decides which presets play, and when: fades between them, dims, pauses, and brings back. */
export class Player {
  readonly updates: Signal<Update>;
  readonly failed = new Signal<Error>();
  /** Fires when `status` may have changed. */
  readonly statusChanged = new Signal();
  /** Stands still during a pause, and with it every fade and duration. */
  readonly now = (): number => (this.pausedAt ?? this.clock.now()) - this.timePaused;

  /** The effect that is seen comes last, and each ends sooner than the one before it. */
  private stack: Playback[] = [];
  /** Those of the stack, and those that are still fading out. */
  private readonly running = new Set<Playback>();
  private readonly transition: Transition;
  private readonly renderer: Renderer;
  private readonly expiry: Alarm;
  private readonly restarter: Restarter;
  private isStopping = false;
  private failure: string | undefined;
  private pausedAt: number | undefined;
  private timePaused = 0;

  constructor(
    private settings: Omit<PlayerSettings, 'transition'>,
    private readonly clock: Clock,
    newBlend: () => Blend = straightBlend,
    /** Takes the music that the effects draw, or pulse with. */
    readonly listener = new MusicListener(clock),
  ) {
    this.transition = new Transition(this.now, newBlend);
    this.renderer = new Renderer(this.transition, clock, settings.fps, this.present.bind(this));
    this.updates = this.renderer.updates;
    this.expiry = new Alarm(clock, () => this.top && this.end(this.top));
    this.restarter = new Restarter(clock);
    this.listener.changed.subscribe(() => {
      this.statusChanged.emit();
      if (!this.top || this.paused) return;
      for (const { run } of this.running) run.resume?.();
      this.renderer.start();
    });
  }

  get playbacks(): readonly Playback[] {
    return this.stack;
  }

  get top(): Playback | undefined {
    return this.stack.at(-1);
  }

  /** The effect that has no duration. */
  get base(): Playback | undefined {
    return this.stack.find(({ endsAt }) => endsAt === Infinity);
  }

  get paused(): boolean {
    return this.pausedAt !== undefined;
  }

  get fading(): boolean {
    return this.transition.fading;
  }

  get status(): Status {
    const { top, failure } = this;
    if (failure) return { level: 'error', text: failure };
    if (!top) return { level: 'resting', text: 'stopped' };
    if (this.paused) return { level: 'resting', text: `${top.name}, paused` };
    return top.status;
  }

  /** Its first frame leaves at once. A preset that cannot start throws, and changes nothing. */
  play(preset: Preset, options: PlayOptions = {}): void {
    const { count, duration = Infinity, brightness = 1, fallback } = options;
    const { fadeOut = options.fade ?? 0 } = options;
    const fade = count ? 0 : (options.fade ?? 0);
    if (count) checkCountable(preset);
    const like = options.carriesOn && !count && !this.top?.count ? this.top : undefined;
    const playback =
      like && like.endsAt <= this.now() + duration
        ? this.change(like, preset, fade)
        : this.begin(preset, brightness, like, options);
    const endsAt = this.now() + (playback.run.timeLeft ?? duration);
    playback.dim(brightness, fade);
    Object.assign(playback, { endsAt, fadeOut, fallback });
    const covers = options.beneath ? this.stack.filter((other) => other.endsAt < Infinity) : [];
    this.stack = this.stack.filter((other) => other.endsAt > endsAt);
    if (this.stack.length === DEEPEST) this.stack.splice(1, 1);
    this.stack.push(playback, ...covers);
    if (endsAt === Infinity) this.restarter.cancel();
    this.failure = undefined;
    if (covers.length > 0) this.stopUnseen();
    else this.show(playback === like ? undefined : playback, fade);
  }

  /** For what no message waits on: a preset that cannot start is reported as a broken one is. */
  tryToPlay(name: string, preset: () => Preset, options: PlayOptions): boolean {
    try {
      this.play(preset(), options);
      return true;
    } catch (error) {
      if (options.fallback) this.play(options.fallback, { ...options, carriesOn: false });
      this.failure = error instanceof ForbiddenError ? String(error.cause) : `${name} failed`;
      this.statusChanged.emit();
      this.failed.emit(error as Error);
      return false;
    }
  }

  /** Gives a playback other arguments. It keeps its place, its time and any pause. */
  adjust(old: Playback, preset: Preset, fade: number): void {
    const playback = this.change(old, preset, fade);
    this.stack = this.stack.with(this.stack.indexOf(old), playback);
    if (playback === this.top) {
      if (playback !== old) this.fadeTo(playback, fade);
      if (!this.paused && (playback !== old || playback.count || !this.renderer.running))
        this.draw();
    }
    this.stopUnseen();
    this.statusChanged.emit();
  }

  /** Dims all that plays or waits. `brightness` is from 0 to 1. */
  dim(brightness: number, fade: number): void {
    if (this.stack.every((playback) => playback.brightness === brightness)) return;
    for (const playback of this.running)
      if (playback.preset !== DARKNESS) playback.dim(brightness, this.paused ? 0 : fade);
    if (!this.renderer.running) this.draw();
  }

  /** Redraws at once, and keeps the time and any fade. A script starts again. */
  setLayout(layout: Layout, fill = false): void {
    if (layout === this.settings.layout && fill === this.settings.fill) return;
    this.settings = { ...this.settings, layout, fill };
    this.renderer.resize(layout.areas.length);
    for (const playback of this.running) {
      try {
        this.change(playback, playback.preset, 0);
      } catch (error) {
        this.fail(playback, error as Error);
      }
    }
    this.draw();
    this.statusChanged.emit();
  }

  stop(fade: number): void {
    this.restarter.cancel();
    if (!this.top && !this.isStopping) return;
    this.failure = undefined;
    this.windDown(fade);
  }

  pause(): void {
    if (!this.top || this.paused) return;
    this.pausedAt = this.clock.now();
    for (const { run } of this.running) run.pause?.();
    this.renderer.stop();
    this.expiry.clear();
    this.statusChanged.emit();
  }

  resume(): void {
    if (this.paused) this.show(undefined, 0);
  }

  /** Sends the present picture again, unless the next is on its way. */
  repeat(): void {
    const { shown, running } = this.renderer;
    if (this.top && shown && !running) this.renderer.send(shown);
  }

  close(): void {
    this.listener.close();
    this.restarter.cancel();
    this.clear();
  }

  private begin(preset: Preset, brightness: number, like?: Playback, how?: PlayOptions): Playback {
    const options = { ...this.optionsFor(preset), inStep: how?.inStep, count: how?.count };
    const run = like?.run.carryOn?.(options, 0) ?? preset.effect.start(options);
    const playback = new Playback(preset, run, brightness, this.now, this.listener);
    playback.count = how?.count;
    this.running.add(playback);
    this.watch(playback, run);
    return playback;
  }

  /** The same playback if it can get there by itself; else a second one, to be faded to. */
  private change(playback: Playback, preset: Preset, fade: number): Playback {
    const { run, brightness, endsAt, fadeOut, count } = playback;
    if (fade > 0 && !count && !run.glidesTo?.(preset.args))
      return Object.assign(this.begin(preset, brightness, playback), { endsAt, fadeOut });
    const options = { ...this.optionsFor(preset), count };
    playback.run = run.carryOn?.(options, fade) ?? preset.effect.start(options);
    run.stop?.();
    Object.assign(playback, { preset, hasEnded: false });
    // Another speed, text or layout changes how long the count takes.
    if (count) playback.endsAt = this.now() + (playback.run.timeLeft ?? 0);
    this.watch(playback, playback.run);
    return playback;
  }

  private optionsFor({ args }: Preset): StartOptions {
    return { ...this.settings, args, clock: this.clock, feed: this.listener };
  }

  private watch(playback: Playback, run: RunningEffect): void {
    if (this.paused) run.pause?.();
    // The first frame ends the status "starting".
    const stopWaiting = run.changed?.subscribe(() => {
      stopWaiting?.();
      this.statusChanged.emit();
    });
    run.changed?.subscribe(() => {
      if (!this.paused) this.renderer.wakeFor(playback);
    });
    run.ended?.subscribe(() => {
      playback.hasEnded = true;
      this.statusChanged.emit();
    });
    run.failed?.subscribe((error) => this.fail(playback, error));
  }

  private fail(playback: Playback, error: Error): void {
    const { name, preset, fallback, brightness, endsAt, run } = playback;
    if (this.stack.includes(playback)) {
      if (fallback) this.play(fallback, { brightness, fade: playback.fadeOut });
      else this.end(playback);
      if (fallback ?? !this.top) this.failure = `${name} failed`;
      // One that never drew a frame would only fail again.
      if (endsAt === Infinity && run.frame()) {
        this.restarter.schedule(() => {
          if (this.top && this.top.endsAt < Infinity) return false;
          const options = { brightness: this.top?.brightness ?? brightness, fallback };
          this.tryToPlay(name, () => preset, options);
          return true;
        });
      }
      this.statusChanged.emit();
    }
    this.failed.emit(error);
  }

  private end(playback: Playback): void {
    const wasSeen = playback === this.top;
    this.stack = this.stack.filter(
      (other) => other !== playback && !(wasSeen && other.endsAt <= this.now()),
    );
    if (!this.top) this.windDown(playback.fadeOut);
    else if (wasSeen) this.show(this.top, playback.fadeOut);
  }

  private windDown(fade: number): void {
    const { onStop } = this.settings;
    this.stack = [];
    if (onStop === 'keep' || (onStop === 'release' && fade === 0)) this.halt();
    else this.show(this.begin(DARKNESS, 0), fade);
  }

  /** Ends any pause, and fades to a playback or else goes on with what is seen. */
  private show(playback: Playback | undefined, fade: number): void {
    if (this.pausedAt !== undefined) {
      this.timePaused += this.clock.now() - this.pausedAt;
      this.pausedAt = undefined;
      for (const { run } of this.running) run.resume?.();
    }
    this.isStopping = !this.top;
    if (playback) this.fadeTo(playback, fade);
    this.draw();
    this.statusChanged.emit();
  }

  private fadeTo(playback: Playback, fade: number): void {
    this.transition.to(playback, fade, () => this.renderer.shown ?? this.blackPicture());
  }

  private blackPicture(): Picture {
    return pictureOf(blackFrame(this.settings), 0);
  }

  private draw(): void {
    const { top, paused } = this;
    if (!paused) this.expiry.setAt((top?.endsAt ?? Infinity) + this.timePaused);
    this.renderer.draw(paused ? 0 : Math.max(this.settings.fps, top?.leastFps ?? 0));
  }

  private present(picture: Picture | undefined): void {
    this.stopUnseen();
    if (this.top?.lacksMusic && !this.fading) this.waitForMusic(this.top);
    else if (picture) this.renderer.send(picture);
    if (this.isStopping && !this.fading) this.halt();
  }

  /** Gives the strip up as a stop would, but stays ready. */
  private waitForMusic({ run }: Playback): void {
    run.pause?.();
    this.renderer.stop();
    if (this.settings.onStop !== 'release') this.renderer.send(this.blackPicture());
    else if (this.renderer.shown) this.renderer.release();
  }

  private halt(): void {
    this.clear();
    this.statusChanged.emit();
    if (this.settings.onStop === 'release') this.renderer.release();
  }

  private clear(): void {
    this.stack = [];
    this.isStopping = false;
    this.pausedAt = undefined;
    this.transition.clear();
    this.renderer.stop();
    this.expiry.clear();
    this.stopUnseen();
  }

  private stopUnseen(): void {
    if (this.running.size === this.stack.length) return;
    for (const playback of this.running) {
      if (this.stack.includes(playback) || this.transition.shows(playback)) continue;
      playback.run.stop?.();
      this.running.delete(playback);
    }
  }
}
