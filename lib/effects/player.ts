import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { Signal } from '../base/signal';
import type { Status } from '../base/status';
import { Ticker } from '../base/ticker';
import type { Update } from '../frame/update';
import type { Layout } from '../layout/layout';
import { MusicListener } from '../music/listener';
import { straightBlend, type Blend } from './blend';
import { pictureOf, resizePicture, roundPicture, type Picture } from './picture';
import { Playback, type PlayOptions } from './playback';
import { Restarter } from './restarter';
import {
  blackFrame,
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

/** Turns presets into frames: keeps the rate, fades, dims, and rests while nothing moves. */
export class Player {
  readonly updates = new Signal<Update>();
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
  private readonly ticker: Ticker;
  private readonly expiry: Alarm;
  private readonly restarter: Restarter;
  private shown: Picture | undefined;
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
    this.ticker = new Ticker(clock, 1000 / settings.fps, () => this.tick());
    this.expiry = new Alarm(clock, () => this.top && this.end(this.top));
    this.restarter = new Restarter(clock);
    this.listener.changed.subscribe(() => {
      this.statusChanged.emit();
      if (!this.top || this.paused) return;
      for (const { run } of this.running) run.resume?.();
      this.ticker.start();
    });
  }

  get playbacks(): readonly Playback[] {
    return this.stack;
  }

  get top(): Playback | undefined {
    return this.stack.at(-1);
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
    const { fade = 0, fadeOut = fade, duration = Infinity, brightness = 1, fallback } = options;
    const endsAt = this.now() + duration;
    const like = options.carriesOn ? this.top : undefined;
    const playback =
      like && like.endsAt <= endsAt
        ? this.change(like, preset, fade)
        : this.begin(preset, brightness, like, options.inStep);
    playback.dim(brightness, fade);
    Object.assign(playback, { endsAt, fadeOut, fallback });
    this.stack = this.stack.filter((other) => other.endsAt > endsAt);
    if (this.stack.length === DEEPEST) this.stack.splice(1, 1);
    this.stack.push(playback);
    if (duration === Infinity) this.restarter.cancel();
    this.failure = undefined;
    this.show(playback === like ? undefined : playback, fade);
  }

  /** For what no message waits on: a preset that cannot start is reported as a broken one is. */
  tryToPlay(name: string, preset: () => Preset, options: PlayOptions): void {
    try {
      this.play(preset(), options);
    } catch (error) {
      if (options.fallback) this.play(options.fallback, { ...options, carriesOn: false });
      this.failure = error instanceof ForbiddenError ? String(error.cause) : `${name} failed`;
      this.statusChanged.emit();
      this.failed.emit(error as Error);
    }
  }

  /** Gives a playback other arguments. It keeps its place, its time and any pause. */
  adjust(old: Playback, preset: Preset, fade: number): void {
    const playback = this.change(old, preset, fade);
    this.stack = this.stack.with(this.stack.indexOf(old), playback);
    if (playback === this.top) {
      if (playback !== old) this.fadeTo(playback, fade);
      if (!this.paused && (playback !== old || !this.ticker.running)) this.draw();
    }
    this.stopUnseen();
    this.statusChanged.emit();
  }

  /** Dims all that plays or waits. `brightness` is from 0 to 1. */
  dim(brightness: number, fade: number): void {
    if (this.stack.every((playback) => playback.brightness === brightness)) return;
    for (const playback of this.running)
      if (playback.preset !== DARKNESS) playback.dim(brightness, this.paused ? 0 : fade);
    if (!this.ticker.running) this.draw();
  }

  /** Redraws at once, and keeps the time and any fade. A script starts again. */
  setLayout(layout: Layout, fill = false): void {
    if (layout === this.settings.layout && fill === this.settings.fill) return;
    this.settings = { ...this.settings, layout, fill };
    this.transition.resize(layout.areas.length);
    this.shown &&= resizePicture(this.shown, layout.areas.length);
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
    this.ticker.stop();
    this.expiry.clear();
    this.statusChanged.emit();
  }

  resume(): void {
    if (this.paused) this.show(undefined, 0);
  }

  /** Sends the present picture again, unless the next is on its way. */
  repeat(): void {
    if (this.top && this.shown && !this.ticker.running) this.send(this.shown);
  }

  close(): void {
    this.listener.close();
    this.restarter.cancel();
    this.clear();
  }

  private begin(preset: Preset, brightness: number, like?: Playback, inStep?: boolean): Playback {
    const options = { ...this.optionsFor(preset), inStep };
    const run = like?.run.carryOn?.(options, 0) ?? preset.effect.start(options);
    const playback = new Playback(preset, run, brightness, this.now, this.listener);
    this.running.add(playback);
    this.watch(playback, run);
    return playback;
  }

  /** The same playback if it can get there by itself; else a second one, to be faded to. */
  private change(playback: Playback, preset: Preset, fade: number): Playback {
    const { run, brightness, endsAt, fadeOut } = playback;
    if (fade > 0 && !run.glidesTo?.(preset.args))
      return Object.assign(this.begin(preset, brightness, playback), { endsAt, fadeOut });
    const options = this.optionsFor(preset);
    playback.run = run.carryOn?.(options, fade) ?? preset.effect.start(options);
    run.stop?.();
    Object.assign(playback, { preset, hasEnded: false });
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
      if (this.ticker.running || this.paused || !this.transition.shows(playback)) return;
      this.ticker.start();
      this.tick();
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
    this.expiry.setAt((this.top?.endsAt ?? Infinity) + this.timePaused);
    if (playback) this.fadeTo(playback, fade);
    this.draw();
    this.statusChanged.emit();
  }

  private fadeTo(playback: Playback, fade: number): void {
    this.transition.to(playback, fade, () => this.shown ?? pictureOf(blackFrame(this.settings), 0));
  }

  private draw(): void {
    const picture = this.transition.picture();
    if (this.transition.moving && !this.paused) this.ticker.start();
    else this.ticker.stop();
    this.present(picture);
  }

  private tick(): void {
    const wasMoving = this.transition.moving;
    const picture = this.transition.picture();
    const isNew = picture !== undefined && picture !== this.shown;
    // After a script's frame the ticker runs once more, which is what keeps a flood to the rate.
    if (!this.transition.moving && (wasMoving || !isNew)) this.ticker.stop();
    this.present(isNew ? picture : undefined);
  }

  private present(picture: Picture | undefined): void {
    this.stopUnseen();
    if (this.top?.lacksMusic && !this.fading) this.waitForMusic(this.top);
    else if (picture) this.send(picture);
    if (this.isStopping && !this.fading) this.halt();
  }

  /** Gives the strip up as a stop would, but stays ready. */
  private waitForMusic({ run }: Playback): void {
    run.pause?.();
    this.ticker.stop();
    if (this.settings.onStop !== 'release') this.send(pictureOf(blackFrame(this.settings), 0));
    else if (this.shown) this.release();
  }

  private send(picture: Picture): void {
    this.shown = picture;
    this.updates.emit({ kind: 'frame', frame: roundPicture(picture) });
  }

  private halt(): void {
    this.clear();
    this.statusChanged.emit();
    if (this.settings.onStop === 'release') this.release();
  }

  private release(): void {
    this.shown = undefined;
    this.updates.emit({ kind: 'release' });
  }

  private clear(): void {
    this.stack = [];
    this.isStopping = false;
    this.pausedAt = undefined;
    this.transition.clear();
    this.ticker.stop();
    this.expiry.clear();
    this.stopUnseen();
  }

  private stopUnseen(): void {
    for (const playback of this.running) {
      if (this.stack.includes(playback) || this.transition.shows(playback)) continue;
      playback.run.stop?.();
      this.running.delete(playback);
    }
  }
}
