import { setTimeout as sleep } from 'node:timers/promises';

/** Far more than any wait needs, so that a slow machine does not fail a test. */
const PATIENCE = 30_000;
/** A failing assertion is costly, so a long wait looks less often. */
const LONGEST_PAUSE = 80;

/** Retries until `check` neither throws nor returns false, then gives what it returned. */
export async function until(check, patience = PATIENCE) {
  const deadline = performance.now() + patience;
  for (let pause = 5; ; pause = Math.min(pause * 1.25, LONGEST_PAUSE)) {
    try {
      const result = await check();
      if (result === false) throw new Error(`Never came true: ${check}`);
      return result;
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
    await sleep(pause);
  }
}
