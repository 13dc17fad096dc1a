import { Metronome } from './metronome';
import type { Timer, Timers } from './timers';

export type { Timer };

/** Time as a dependency, so that tests of whole evenings run in milliseconds. */
export interface Clock extends Timers {
  /** Milliseconds since 1970, which may jump: for the time of day. */
  wallTime(): number;
  /** Ticks as a `Metronome` does, with one wake-up for all who ask for that interval. */
  every?(interval: number, callback: () => void): Timer;
}

/** setTimeout fires at once when asked for more than this. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

const now = (): number => performance.now();
const wallTime = (): number => Date.now();

/** Those that run, by their interval. */
const metronomes = new Map<number, Metronome>();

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
    now,
    wallTime,
    after: (milliseconds, callback) => callAfter(milliseconds, guarded(callback)),
    every: (interval, callback) => callEvery(interval, guarded(callback)),
  };
}

function callAfter(milliseconds: number, callback: () => void): Timer {
  const due = now() + milliseconds;
  const wait = (delay: number): NodeJS.Timeout =>
    setTimeout(fire, Math.min(Math.max(Math.ceil(delay), 1), LONGEST_TIMEOUT));
  const fire = (): void => {
    // Node counts timeouts in whole milliseconds, so one can come early.
    const remaining = due - now();
    if (remaining > 0) timeout = wait(remaining);
    else callback();
  };
  let timeout = wait(milliseconds);
  return { cancel: (): void => clearTimeout(timeout) };
}

function callEvery(interval: number, callback: () => void): Timer {
  const metronome =
    metronomes.get(interval) ??
    new Metronome({ now, after: callAfter }, interval, () => metronomes.delete(interval));
  metronomes.set(interval, metronome);
  return metronome.join(callback);
}
