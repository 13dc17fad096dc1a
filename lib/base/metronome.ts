import type { Timer, Timers } from './timers';

/** Ticks on a fixed grid of times: it does not drift, and a late tick is skipped, not bunched. */
export class Metronome {
  private readonly listeners = new Set<{ readonly from: number; readonly onTick: () => void }>();
  private timer: Timer | undefined;

  constructor(
    private readonly timers: Timers,
    private readonly interval: number,
    /** The last listener has left. */
    private readonly onStop?: () => void,
  ) {}

  join(onTick: () => void): Timer {
    const now = this.timers.now();
    const listener = { from: this.tickAfter(now), onTick };
    if (this.listeners.size === 0) this.schedule(now);
    this.listeners.add(listener);
    return {
      cancel: (): void => {
        if (!this.listeners.delete(listener) || this.listeners.size > 0) return;
        this.timer?.cancel();
        this.onStop?.();
      },
    };
  }

  private schedule(now: number): void {
    const due = this.tickAfter(now);
    this.timer = this.timers.after(due - now, () => this.tick(due));
  }

  private tick(due: number): void {
    const now = this.timers.now();
    const reached = Math.max(now, due);
    this.schedule(now);
    for (const { from, onTick } of this.listeners) if (from <= reached) onTick();
  }

  /** The first grid point at least half an interval away. */
  private tickAfter(now: number): number {
    return Math.ceil(now / this.interval + 0.5) * this.interval;
  }
}
