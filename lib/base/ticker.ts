import type { Clock, Timer } from './clock';
import { Metronome } from './metronome';

/** A regular tick that can be started and stopped. */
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
    const { clock, interval, onTick } = this;
    this.timer ??= clock.every?.(interval, onTick) ?? new Metronome(clock, interval).join(onTick);
  }

  stop(): void {
    this.timer?.cancel();
    this.timer = undefined;
  }
}
