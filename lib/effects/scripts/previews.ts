import { randomUUID } from 'node:crypto';
import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import type { Playable, RunningEffect, StartOptions } from '../running-effect';

/** An editor that has not looked for this many milliseconds has gone. */
const TIMEOUT = 5000;
const MOST_AT_ONCE = 2;

/** What the dialog is told at each look. */
export interface PreviewReport {
  readonly state: 'starting' | 'running' | 'over';
  /** R,G,B of each LED in base64. */
  readonly pixels?: string;
  readonly error?: string;
}

interface Preview {
  readonly run: RunningEffect;
  readonly abandoned: Alarm;
  outcome?: { readonly error?: string };
}

/** Scripts that run for the preview in a dialog, for as long as the dialog keeps looking. */
export class ScriptPreviews {
  private readonly open = new Map<string, Preview>();

  constructor(
    private readonly clock: Clock,
    private readonly onAllClosed: () => void,
  ) {}

  /** Gives the id to look with. */
  start(effect: Playable, options: Omit<StartOptions, 'clock'>): string {
    const id = randomUUID();
    const preview: Preview = {
      run: effect.start({ ...options, clock: this.clock }),
      abandoned: new Alarm(this.clock, () => this.stop(id)),
    };
    preview.run.ended?.subscribe(() => (preview.outcome = {}));
    preview.run.failed?.subscribe(({ message }) => (preview.outcome = { error: message }));
    preview.abandoned.setAfter(TIMEOUT);
    this.open.set(id, preview);
    for (const old of [...this.open.keys()].slice(0, -MOST_AT_ONCE)) this.stop(old);
    return id;
  }

  look(id: string): PreviewReport {
    const preview = this.open.get(id);
    if (!preview) return { state: 'over' };
    const pixels = preview.run.frame()?.data.toString('base64');
    if (preview.outcome) {
      this.stop(id);
      return { state: 'over', pixels, ...preview.outcome };
    }
    preview.abandoned.setAfter(TIMEOUT);
    return { state: pixels ? 'running' : 'starting', pixels };
  }

  stop(id: string): void {
    const preview = this.open.get(id);
    if (!preview) return;
    this.open.delete(id);
    preview.abandoned.clear();
    preview.run.stop?.();
    if (this.open.size === 0) this.onAllClosed();
  }
}
