import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { Signal } from '../base/signal';
import type { Status } from '../base/status';
import { frameOf, type Frame } from '../frame/frame';
import type { Update } from '../frame/update';
import { Playlist, type Entry, type Programme } from './playlist';
import { Projector, stillPicture } from './projector';
import { Restarter } from './restarter';
import type { RawArgs, RunningEffect } from './running-effect';
import type { PlayerSettings } from './settings';

type State =
  | { readonly kind: 'playing' }
  | { readonly kind: 'paused'; readonly since: number }
  | { readonly kind: 'stopping' | 'stopped'; readonly failed?: string };

/** Plays effects on a layout: one at a time, for a while or for good. Times are in milliseconds. */
export class Player {
  readonly updates = new Signal<Update>();
  readonly failed = new Signal<Error>();
  /** Fires when `status` may have changed. */
  readonly statusChanged = new Signal();
  private readonly playlist = new Playlist();
  private readonly finished = new WeakSet<RunningEffect>();
  private readonly projector: Projector;
  private readonly expiry: Alarm;
  private readonly restarter: Restarter;
  private readonly black: Frame;
  private state: State = { kind: 'stopped' };

  constructor(
    private readonly settings: PlayerSettings,
    private readonly clock: Clock,
  ) {
    const { layout, fill, fps } = settings;
    this.black = frameOf(Buffer.alloc(fill ? 3 : layout.areas.length * 3), 3, fill);
    this.projector = new Projector(clock, fps, this.black);
    this.projector.frames.subscribe((frame) => this.updates.emit({ kind: 'frame', frame }));
    this.projector.arrived.subscribe(() => {
      if (this.state.kind === 'stopping') this.halt(this.state.failed);
    });
    this.expiry = new Alarm(clock, () => {
      if (this.playlist.top) this.end(this.playlist.top);
    });
    this.restarter = new Restarter(clock, (programme) => {
      if (this.playlist.top) return false;
      this.play(programme, Infinity, 0);
      return true;
    });
  }

  /** The effect that is seen comes last. */
  get entries(): readonly Entry[] {
    return this.playlist.all;
  }

  get paused(): boolean {
    return this.state.kind === 'paused';
  }

  get status(): Status {
    const {
      state,
      playlist: { top },
    } = this;
    if ('failed' in state && state.failed)
      return { level: 'error', text: `${state.failed} failed` };
    if (!top) return { level: 'resting', text: 'stopped' };
    const { name } = top.effect;
    if (this.paused) return { level: 'resting', text: `${name}, paused` };
    if (this.finished.has(top.run)) return { level: 'resting', text: `${name}, ended` };
    if (!top.run.animated && !top.run.frame())
      return { level: 'waiting', text: `${name}, starting` };
    return { level: 'active', text: name };
  }

  /** With `like`, it carries on from where that run of the same effect is. */
  play(programme: Programme, duration: number, fade: number, like?: RunningEffect): void {
    const run = this.startRun(programme, like);
    if (duration === Infinity) this.restarter.cancel();
    this.resume();
    this.playlist.add({ ...programme, run, endsAt: this.clock.now() + duration, fadeOut: fade });
    this.showTop(fade);
  }

  /** Gives an entry new arguments. It keeps its place, its time and any pause. */
  adjust(entry: Entry, args: RawArgs, fade: number): void {
    const run = this.startRun({ ...entry, args }, entry.run);
    if (this.paused) run.pause();
    this.playlist.replace(entry, { ...entry, args, run });
    if (this.playlist.top?.run !== run) return;
    if (fade > 0) this.projector.show(run, fade);
    else this.projector.replace(run);
    this.statusChanged.emit();
  }

  stop(fade: number): void {
    this.restarter.cancel();
    this.windDown(fade);
  }

  pause(): void {
    if (this.state.kind !== 'playing') return;
    for (const { run } of this.entries) run.pause();
    this.projector.pause();
    this.expiry.clear();
    this.enter({ kind: 'paused', since: this.clock.now() });
  }

  resume(): void {
    if (this.state.kind !== 'paused') return;
    for (const entry of this.entries) {
      entry.endsAt += this.clock.now() - this.state.since;
      entry.run.resume();
    }
    this.enter({ kind: 'playing' });
    this.expiry.setAt(this.playlist.top?.endsAt ?? Infinity);
    this.projector.resume();
  }

  /** Sends a still picture again, for nodes downstream that have just been deployed. */
  repeat(): void {
    if (this.playlist.top) this.projector.repeat();
  }

  close(): void {
    this.restarter.cancel();
    this.playlist.drop(() => true);
    this.expiry.clear();
    this.projector.clear(false);
  }

  private startRun({ effect, args }: Programme, like: RunningEffect | undefined): RunningEffect {
    const { layout, fill } = this.settings;
    const run = like?.withArgs?.(args) ?? effect.start({ layout, fill, args, clock: this.clock });
    // The first frame ends the status "starting".
    const stopWaiting = run.changed.subscribe(() => {
      stopWaiting();
      this.statusChanged.emit();
    });
    run.changed.subscribe(() => {
      if (this.playlist.top?.run === run) this.projector.refresh();
    });
    run.ended.subscribe(() => {
      this.finished.add(run);
      this.statusChanged.emit();
    });
    run.failed.subscribe((error) => {
      const entry = this.entries.find((candidate) => candidate.run === run);
      // One that never drew a frame would only fail again.
      if (entry?.endsAt === Infinity && run.frame()) this.restarter.schedule(entry);
      if (entry) this.end(entry, effect.name);
      this.failed.emit(error);
    });
    return run;
  }

  private end(entry: Entry, failed?: string): void {
    const wasSeen = entry === this.playlist.top;
    if (wasSeen) this.resume();
    this.playlist.drop((other) => other === entry || (wasSeen && other.endsAt <= this.clock.now()));
    if (!this.playlist.top) this.windDown(entry.fadeOut, failed);
    else if (wasSeen) this.showTop(entry.fadeOut);
  }

  private showTop(fade: number): void {
    const { top } = this.playlist;
    if (!top) return;
    this.expiry.setAt(top.endsAt);
    this.enter({ kind: 'playing' });
    this.projector.show(top.run, fade);
  }

  private windDown(fade: number, failed?: string): void {
    if (this.state.kind === 'stopped') return;
    this.playlist.drop(() => true);
    this.expiry.clear();
    const { onStop } = this.settings;
    if (onStop === 'keep' || (onStop === 'release' && fade === 0)) {
      this.halt(failed);
      return;
    }
    this.projector.resume();
    this.enter({ kind: 'stopping', failed });
    this.projector.show(stillPicture(this.black), fade);
  }

  private halt(failed: string | undefined): void {
    const releases = this.settings.onStop === 'release';
    this.projector.clear(!releases);
    this.enter({ kind: 'stopped', failed });
    if (releases) this.updates.emit({ kind: 'release' });
  }

  private enter(state: State): void {
    this.state = state;
    this.statusChanged.emit();
  }
}
