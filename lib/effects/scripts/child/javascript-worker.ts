// Runs one JavaScript effect. The supervisor starts a new worker for the next.
import { format, types } from 'node:util';
import { runInThisContext } from 'node:vm';
import { systemClock } from '../../../base/clock';
import { describe } from '../../../base/values';
import { neopixelWithStrip } from '../../../color/neopixel';
import type { Failure } from '../protocol';
import { serve, type Session } from './session';

/** What stack traces call the script. */
const FILE_NAME = 'glowline-script';
const PLACE = new RegExp(`${FILE_NAME}:(\\d+)`);
const MOST_SLEEPERS = 10_000;

function sleeper(session: Session): (seconds: unknown) => Promise<void> {
  const clock = systemClock((error) => session.finish(failureOf(error, session.job.source)));
  const sleepers = new Set<() => void>();
  session.stopping.subscribe(() => {
    for (const wake of sleepers) wake();
  });

  return (seconds) => {
    if (typeof seconds !== 'number' || Number.isNaN(seconds)) {
      throw new TypeError(`sleep got ${describe(seconds)}, but takes a number of seconds`);
    }
    // A stop wakes the script, so that it sees abort(). One that does not ask is ended here.
    if (session.isAborted()) throw new Error('The effect was stopped');
    if (sleepers.size >= MOST_SLEEPERS) throw new Error('sleep needs "await" before it');
    return new Promise((resolve) => {
      const wake = (): void => {
        timer.cancel();
        sleepers.delete(wake);
        session.mailbox.blockWhilePaused();
        resolve();
      };
      const timer = clock.after(seconds * 1000, wake);
      sleepers.add(wake);
    });
  };
}

function failureOf(thrown: unknown, source: string): Failure {
  if (!types.isNativeError(thrown)) return { text: `it threw ${describe(thrown)}` };
  const line = PLACE.exec(thrown.stack ?? '')?.[1];
  // A missing bracket is noticed in the wrapper, after the script's last line.
  const lastLine = source.trimEnd().split('\n').length;
  return {
    text: `${thrown.name}: ${thrown.message}`,
    line: line === undefined ? undefined : Math.min(Number(line), lastLine),
  };
}

async function play(session: Session): Promise<void> {
  const print = (...values: unknown[]): void => session.print(format(...values));
  Object.assign(console, { log: print, info: print, debug: print, warn: print, error: print });
  // As globals rather than parameters, so that a script may declare its own `sleep`.
  Object.assign(globalThis, {
    hyperion: session.hyperion,
    neopixel: neopixelWithStrip(session.hyperion.ledCount, {
      show: (pixels) => session.showColors(pixels),
    }),
    sleep: sleeper(session),
  });
  const wrapped = `(async () => {\n${session.job.source}\n})()`;
  await runInThisContext(wrapped, { filename: FILE_NAME, lineOffset: -1 });
}

// Deep enough to reach the script's own line from inside the API.
Error.stackTraceLimit = 30;

serve((session) => {
  const fail = (thrown: unknown): void => session.finish(failureOf(thrown, session.job.source));
  process.on('uncaughtException', fail);
  play(session).then(() => session.finish(), fail);
});
