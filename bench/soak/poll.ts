import { setTimeout as sleep } from 'node:timers/promises';

const INTERVAL = 25;

/** Looks until it is content or out of patience, and gives what it saw last. */
export async function poll<Seen>(
  look: () => Seen | Promise<Seen>,
  isContent: (seen: Seen) => boolean,
  patience: number,
): Promise<Seen> {
  const deadline = performance.now() + patience;
  for (;;) {
    const seen = await look();
    if (isContent(seen) || performance.now() > deadline) return seen;
    await sleep(INTERVAL);
  }
}
