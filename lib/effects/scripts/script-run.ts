import { messageOf } from '../../base/errors';
import { Signal } from '../../base/signal';
import type { Log } from '../../base/status';
import { Ticker } from '../../base/ticker';
import { frameOf, type Frame } from '../../frame/frame';
import { previewFeed } from '../../music/music';
import type { RunningEffect, StartOptions } from '../running-effect';
import type { Pool } from './pool';
import type { Failure, Job } from './protocol';
import { packMusic, readsMusic } from './script-music';
import type { Client, ScriptProcess } from './script-process';

/** Milliseconds between two reports of the music to a script that reads it. */
const MUSIC_GAP = 20;

type State =
  | { readonly kind: 'waiting'; readonly paused: boolean }
  | { readonly kind: 'running'; readonly process: ScriptProcess }
  | { readonly kind: 'over' };

/** One run of a script, as the player sees it. */
export class ScriptRun implements RunningEffect, Client {
  readonly animated = false;
  readonly changed = new Signal();
  readonly ended = new Signal();
  readonly failed = new Signal<Error>();
  private state: State = { kind: 'waiting', paused: false };
  private newest: Frame | undefined;
  private readonly musicTicker: Ticker | undefined;

  constructor(
    /** What errors and printed lines call the script. */
    private readonly label: string,
    readonly job: Job,
    private readonly pool: Pool,
    private readonly log: Log,
    { clock, feed }: StartOptions,
  ) {
    if (readsMusic(job.source)) {
      const source = feed ?? previewFeed(clock);
      this.musicTicker = new Ticker(clock, MUSIC_GAP, () => {
        if (this.state.kind === 'running') this.state.process.sendMusic(packMusic(source.music));
      });
      this.musicTicker.start();
    }
    pool.submit(this);
  }

  frame(): Frame | undefined {
    return this.newest;
  }

  pause(): void {
    this.setPaused(true);
  }

  resume(): void {
    this.setPaused(false);
  }

  stop(): void {
    if (this.state.kind === 'running') this.state.process.stop();
    this.pool.withdraw(this);
    this.musicTicker?.stop();
    this.state = { kind: 'over' };
  }

  onStart(process: ScriptProcess): void {
    if (this.state.kind === 'waiting' && this.state.paused) process.setPaused(true);
    this.state = { kind: 'running', process };
  }

  onFrame(colors: Uint8Array): void {
    this.newest = frameOf(Buffer.from(colors));
    this.guarded(() => this.changed.emit());
  }

  onPrint(text: string): void {
    this.log.log(`${this.label}: ${text}`);
  }

  onFinish(failure: Failure | undefined): void {
    if (this.state.kind === 'over') return;
    this.state = { kind: 'over' };
    this.musicTicker?.stop();
    const place = failure?.line ? `${this.label}, line ${failure.line}` : this.label;
    this.guarded(() =>
      failure ? this.failed.emit(new Error(`${place}: ${failure.text}`)) : this.ended.emit(),
    );
  }

  private setPaused(paused: boolean): void {
    if (paused) this.musicTicker?.stop();
    else if (this.state.kind !== 'over') this.musicTicker?.start();
    if (this.state.kind === 'running') this.state.process.setPaused(paused);
    if (this.state.kind === 'waiting') this.state = { kind: 'waiting', paused };
  }

  /** These calls come straight from the event loop, where a throw would end Node-RED. */
  private guarded(notify: () => void): void {
    try {
      notify();
    } catch (error) {
      this.log.error(messageOf(error));
    }
  }
}
