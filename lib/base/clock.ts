export interface Timer {
  cancel(): void;
}

/** Time as a dependency, so that tests of whole evenings run in milliseconds. */
export interface Clock {
  /** Milliseconds that only ever go forward: for durations. */
  now(): number;
  /** Milliseconds since 1970, which may jump: for the time of day. */
  wallTime(): number;
  /** Calls back once, never before `now()` has moved on by the delay. */
  after(milliseconds: number, callback: () => void): Timer;
  /** The same at a time of `now()`, with one wake-up for all who ask for just that time. */
  together?(time: number, callback: () => void): Timer;
}

/** setTimeout fires at once when asked for more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** By their time. */
const gatherings = new Map<number, { readonly calls: Set<() => void>; readonly timer: Timer }>();

/** The real clock. What a callback throws goes to `onError` and does not end the process. */
export function systemClock(onError: (error: unknown) => void): Clock {
  const guarded = (callback: () => void) => (): void => {
    try {
      callback();
    } catch (error) {
      onError(error);
    }
  };
  return {
    now: (): number => performance.now(),
    wallTime: (): number => Date.now(),
    after: (milliseconds, callback) => callAt(performance.now() + milliseconds, guarded(callback)),
    together: (time, callback) => gather(time, guarded(callback)),
  };
}

function callAt(due: number, callback: () => void): Timer {
  const wait = (delay: number): NodeJS.Timeout =>
    setTimeout(fire, Math.min(Math.max(Math.ceil(delay), 1), LONGEST_TIMEOUT));
  const fire = (): void => {
    // Node counts timeouts in whole milliseconds, so one can come early.
    const remaining = due - performance.now();
    if (remaining > 0) timeout = wait(remaining);
    else callback();
  };
  let timeout = wait(due - performance.now());
  return { cancel: (): void => clearTimeout(timeout) };
}

function gather(time: number, callback: () => void): Timer {
  const { calls, timer } = gatherings.get(time) ?? newGathering(time);
  calls.add(callback);
  return {
    cancel(): void {
      if (!calls.delete(callback) || calls.size > 0) return;
      timer.cancel();
      gatherings.delete(time);
    },
  };
}

function newGathering(time: number): { calls: Set<() => void>; timer: Timer } {
  const calls = new Set<() => void>();
  const timer = callAt(time, () => {
    gatherings.delete(time);
    for (const call of calls) call();
  });
  gatherings.set(time, { calls, timer });
  return { calls, timer };
}
