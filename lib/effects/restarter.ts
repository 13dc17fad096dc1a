import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';

const FIRST_WAIT = 2000;
const LONGEST_WAIT = 300_000;
/** An effect that ran this long before it broke starts again with the first wait. */
const HEALTHY_RUN = 20_000;

/** Starts a broken effect again, and waits twice as long each time that it breaks soon after. */
export class Restarter {
  private readonly alarm: Alarm;
  private restart: (() => boolean) | undefined;
  private wait = FIRST_WAIT;
  private restartedAt = -Infinity;

  constructor(private readonly clock: Clock) {
    this.alarm = new Alarm(clock, () => {
      if (this.restart?.()) this.restartedAt = clock.now();
      else this.alarm.setAfter(FIRST_WAIT);
    });
  }

  /** `restart` answers false if now is not the time. */
  schedule(restart: () => boolean): void {
    const wasHealthy = this.clock.now() - this.restartedAt >= HEALTHY_RUN;
    this.wait = wasHealthy ? FIRST_WAIT : Math.min(2 * this.wait, LONGEST_WAIT);
    this.restart = restart;
    this.alarm.setAfter(this.wait);
  }

  cancel(): void {
    this.alarm.clear();
  }
}
