import type { Clock, Timer } from './clock';

/** Ticks on a fixed grid of times: it does not drift, and a late tick is skipped, not bunched. */
export class Ticker {
  private timer: Timer | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly interval: number,
    private readonly onTick: () => void,
  ) {}

  get running(): boolean {
    return this.timer !== undefined;
  }

  start(): void {
    if (!this.running) this.scheduleNext();
  }

  stop(): void {
    this.timer?.cancel();
    this.timer = undefined;
  }

  private readonly tick = (): void => {
    this.scheduleNext();
    this.onTick();
  };

  private scheduleNext(): void {
    const now = this.clock.now();
    // The first grid point at least half an interval away. The grid starts at the clock's zero,
    // so tickers of one rate wake the process together.
    const due = Math.ceil(now / this.interval + 0.5) * this.interval;
    this.timer = this.clock.together?.(due, this.tick) ?? this.clock.after(due - now, this.tick);
  }
}
