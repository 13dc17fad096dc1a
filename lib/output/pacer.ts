import type { Pace } from './link';

/** Blending and dithering gain nothing visible past this rate, unless the user asks for more. */
const REFRESH_FPS = 120;
/** Timers come up to this many milliseconds late in the ordinary course of things. */
const TIMER_JITTER = 4;
const WEIGHT_OF_NEWEST = 0.1;

/** Works out when the next frame may leave, and the rate that is really reached. */
export class Pacer {
  /** When a new frame may leave. */
  freeAt = -Infinity;
  /** When to send although nothing new has come. */
  repeatAt = Infinity;
  private refreshInterval = 1000 / REFRESH_FPS;
  /** By how much refreshes come later than planned, on average: a busy host, a clogged link. */
  private lateness = 0;

  constructor(private readonly fpsLimit: number | undefined) {}

  /** The rate at which a moving picture really leaves. */
  refreshRate(pace: Pace): number {
    const slowest = 1000 / (this.fpsLimit ?? REFRESH_FPS);
    this.refreshInterval = Math.max(pace.interval, slowest);
    return 1000 / (this.refreshInterval + this.lateness);
  }

  sent(now: number, pace: Pace, isMoving: boolean): void {
    const overdue = Math.min(now - this.repeatAt - TIMER_JITTER, 4 * this.refreshInterval);
    this.lateness += (Math.max(overdue, 0) - this.lateness) * WEIGHT_OF_NEWEST;

    this.freeAt = nextSlot(this.freeAt, now, pace, 1000 / (this.fpsLimit ?? Infinity));
    const refreshAt = nextSlot(Math.min(this.repeatAt, now), now, pace, this.refreshInterval);
    this.repeatAt = Math.max(this.freeAt, isMoving ? refreshAt : now + pace.keepAlive);
  }

  /** Nothing is showing, so nothing is to be repeated. */
  rest(): void {
    this.repeatAt = Infinity;
  }
}

/** The slot after one planned for `planned` and used at `now`, making up for a little lateness. */
function nextSlot(planned: number, now: number, pace: Pace, wantedInterval: number): number {
  const interval = Math.max(pace.interval, wantedInterval);
  const slack = pace.slack + Math.min(interval - pace.interval, TIMER_JITTER);
  return Math.max(planned, now - slack) + interval;
}
