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
}

/** setTimeout fires at once when asked for more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** The real clock. What a callback throws goes to `onError` and does not end the process. */
export function systemClock(onError: (error: unknown) => void): Clock {
  return {
    now: (): number => performance.now(),
    wallTime: (): number => Date.now(),
    after(milliseconds, callback): Timer {
      const due = performance.now() + milliseconds;
      const wait = (delay: number): NodeJS.Timeout =>
        setTimeout(fire, Math.min(Math.max(Math.ceil(delay), 1), LONGEST_TIMEOUT));
      const fire = (): void => {
        // Node counts timeouts in whole milliseconds, so one can come early.
        const remaining = due - performance.now();
        if (remaining > 0) {
          timeout = wait(remaining);
          return;
        }
        try {
          callback();
        } catch (error) {
          onError(error);
        }
      };
      let timeout = wait(milliseconds);
      return { cancel: (): void => clearTimeout(timeout) };
    },
  };
}
