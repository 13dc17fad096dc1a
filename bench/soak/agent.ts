// Loaded into Node-RED's process before Node-RED itself: counts what the process holds, and does
// for the soak what can only be done from inside.
import { createHook } from 'node:async_hooks';
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Report as ScriptReport } from '../../lib/effects/scripts/protocol';

/** Memory is in bytes, after garbage collection. */
export interface Census {
  readonly heap: number;
  readonly external: number;
  /** File descriptors: sockets, ports, pipes and files. */
  readonly handles: number;
  readonly timers: number;
  readonly workers: number;
  readonly children: number;
}

export type Agent = typeof agent;
export interface Request {
  readonly id: number;
  readonly method: keyof Agent;
  readonly args: unknown[];
}
export type Report =
  | { readonly kind: 'answer'; readonly id: number; readonly result: unknown }
  | { readonly kind: 'children'; readonly pids: number[] };

interface Runtime {
  readonly nodes: { getNode(id: string): { receive(message: object): void } };
}

// Node's own list of active resources leaves out timers that are unref'd, which leak just as well.
const timers = new Set<number>();
createHook({
  init(id, type): void {
    if (type === 'Timeout') timers.add(id);
  },
  destroy: (id): void => void timers.delete(id),
}).enable();

let workers = 0;
process.on('worker', (worker) => {
  workers++;
  worker.once('exit', () => workers--);
});

const children = new Set<ChildProcess>();
subscribe('child_process', (event) => {
  const { process: child } = event as { process: ChildProcess };
  const note = (change: 'add' | 'delete'): void => {
    children[change](child);
    report({ kind: 'children', pids: [...children].flatMap(({ pid }) => pid ?? []) });
  };
  child.once('spawn', () => note('add')).once('exit', () => note('delete'));
});

const trueTime = Date.now;

const agent = {
  async census(): Promise<Census> {
    // Buffers and closed handles are let go a turn after their owners.
    for (let round = 0; round < 2; round++) {
      await nextTurn();
      gc?.();
    }
    const { heapUsed: heap, external } = process.memoryUsage();
    const handles = readdirSync('/dev/fd').length;
    return { heap, external, handles, timers: timers.size, workers, children: children.size };
  },

  /** Sets the wall clock this many milliseconds off the true time. */
  shiftClock(offset: number): void {
    Date.now = (): number => trueTime() + offset;
  },

  send(id: string, message: object): void {
    const RED = createRequire(process.argv[1])('./lib/red.js') as Runtime;
    RED.nodes.getNode(id).receive(message);
  },

  /** Kills the next processes to send a frame. To kill all would hide any that have leaked. */
  async killScripts(count: number): Promise<void> {
    for (let killed = 0; killed < count; killed++) (await nextToDraw()).kill('SIGKILL');
  },
};

function nextToDraw(): Promise<ChildProcess> {
  const living = [...children].filter(({ killed }) => !killed);
  return new Promise((resolve) => {
    function hear(this: ChildProcess, { kind }: ScriptReport): void {
      if (kind !== 'frame') return;
      for (const child of living) child.off('message', hear);
      resolve(this);
    }
    for (const child of living) child.on('message', hear);
  });
}

function report(message: Report): void {
  if (process.connected) process.send?.(message);
}

async function answer({ id, method, args }: Request): Promise<void> {
  const result: unknown = await (agent[method] as (...args: unknown[]) => unknown)(...args);
  report({ kind: 'answer', id, result });
}

// Worker threads inherit the option that loads this file, but have no channel.
if (process.send) {
  process.on('message', (request: Request) => void answer(request));
  process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
}
