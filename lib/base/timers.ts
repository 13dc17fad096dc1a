export interface Timer {
  cancel(): void;
}

export interface Timers {
  /** Milliseconds that only ever go forward: for durations. */
  now(): number;
  /** Calls back once, never before `now()` has moved on by the delay. */
  after(milliseconds: number, callback: () => void): Timer;
}
