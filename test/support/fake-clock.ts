import type { Clock } from '../../lib/base/clock';

/** A clock that moves only when told to. */
export class FakeClock implements Clock {
  private time = 0;
  private timers = new Set<{ due: number; callback: () => void }>();

  constructor(private wallOffset = Date.UTC(2026, 0, 10, 19)) {}

  now() {
    return this.time;
  }

  wallTime() {
    return this.wallOffset + this.time;
  }

  after(milliseconds, callback) {
    const timer = { due: this.time + Math.max(milliseconds, 0), callback };
    this.timers.add(timer);
    return { cancel: () => void this.timers.delete(timer) };
  }

  get pendingTimers() {
    return this.timers.size;
  }

  /** Moves on, firing each timer at its own time. */
  advance(milliseconds) {
    const end = this.time + milliseconds;
    for (let timer = this.earliest(); timer && timer.due <= end; timer = this.earliest()) {
      this.timers.delete(timer);
      this.time = Math.max(this.time, timer.due);
      timer.callback();
    }
    this.time = Math.max(this.time, end);
  }

  /** Moves on without firing timers, as a blocked event loop does. */
  stall(milliseconds) {
    this.time += milliseconds;
  }

  jumpWallTime(milliseconds) {
    this.wallOffset += milliseconds;
  }

  private earliest() {
    let earliest;
    for (const timer of this.timers) if (!earliest || timer.due < earliest.due) earliest = timer;
    return earliest;
  }
}
