import { randomUUID } from 'node:crypto';
import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import type { Playable, RunningEffect, StartOptions } from './running-effect';

/** An editor that has not looked for this many milliseconds has gone. */
const PATIENCE = 5000;
const MOST_AT_ONCE = 2;

/** What the dialog is told at each look. */
export interface Glimpse {
  readonly state: 'starting' | 'running' | 'over';
  /** R,G,B of each LED in base64. */
  readonly pixels?: string;
  readonly error?: string;
}

interface Rehearsal {
  readonly run: RunningEffect;
  readonly abandoned: Alarm;
  outcome?: { readonly error?: string };
}

/** Scripts that run for the preview in a dialog, for as long as the dialog keeps looking. */
export class Rehearsals {
  private readonly open = new Map<string, Rehearsal>();

  constructor(
    private readonly clock: Clock,
    private readonly onAllClosed: () => void,
  ) {}

  /** Gives the id to look with. */
  start(effect: Playable, options: Omit<StartOptions, 'clock'>): string {
    const id = randomUUID();
    const rehearsal: Rehearsal = {
      run: effect.start({ ...options, clock: this.clock }),
      abandoned: new Alarm(this.clock, () => this.stop(id)),
    };
    rehearsal.run.ended.subscribe(() => (rehearsal.outcome = {}));
    rehearsal.run.failed.subscribe(({ message }) => (rehearsal.outcome = { error: message }));
    rehearsal.abandoned.setAfter(PATIENCE);
    this.open.set(id, rehearsal);
    for (const old of [...this.open.keys()].slice(0, -MOST_AT_ONCE)) this.stop(old);
    return id;
  }

  look(id: string): Glimpse {
    const rehearsal = this.open.get(id);
    if (!rehearsal) return { state: 'over' };
    const pixels = rehearsal.run.frame()?.data.toString('base64');
    if (rehearsal.outcome) {
      this.stop(id);
      return { state: 'over', pixels, ...rehearsal.outcome };
    }
    rehearsal.abandoned.setAfter(PATIENCE);
    return { state: pixels ? 'running' : 'starting', pixels };
  }

  stop(id: string): void {
    const rehearsal = this.open.get(id);
    if (!rehearsal) return;
    this.open.delete(id);
    rehearsal.abandoned.clear();
    rehearsal.run.stop();
    if (this.open.size === 0) this.onAllClosed();
  }
}
