import type { Clock } from '../base/clock';

/** Resolves after the time, or as soon as the signal is aborted. */
export function pause(clock: Clock, milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      timer.cancel();
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = clock.after(milliseconds, wake);
    signal.addEventListener('abort', wake);
    if (signal.aborted) wake();
  });
}
