import type { Node, NodeMessage } from 'node-red';
import type { Clock } from '../../lib/base/clock';
import { messageOf } from '../../lib/base/errors';

const WINDOW = 60_000;
const MOST_REPEATS = 5;
const MOST_TEXTS = 100;

/** Node-RED has no public way to reach Catch nodes without logging when there is none. */
interface InFlow {
  readonly _flow?: { handleError?(node: Node, error: unknown, message: NodeMessage): boolean };
}

/**
 * One mistake in a stream is an error for every frame. Catch nodes get them all; the log gets a few
 * of each text a minute.
 */
export function limitErrorLog(node: Node, clock: Clock): void {
  const report = node.error.bind(node);
  const repeats = new Map<string, number>();
  let windowEnd = -Infinity;

  function isWorthLogging(text: string): boolean {
    if (clock.now() >= windowEnd) {
      windowEnd = clock.now() + WINDOW;
      repeats.clear();
    }
    if (repeats.size >= MOST_TEXTS) return false;
    const count = (repeats.get(text) ?? 0) + 1;
    repeats.set(text, count);
    return count <= MOST_REPEATS;
  }

  node.error = (error: unknown, message?: NodeMessage): void => {
    if (isWorthLogging(messageOf(error))) report(error, message);
    else if (message) (node as InFlow)._flow?.handleError?.(node, error, message);
  };
}
