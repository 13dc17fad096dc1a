/** Runs a RealTimeUno in its own thread, and lets the parent call its methods. */
import { constants, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { RealTimeUno, type BoardEvent, type RealTimeOptions } from './real-time';

export interface Call {
  id: number;
  method: keyof RealTimeUno;
  args: unknown[];
}

export type WorkerMessage = BoardEvent | { kind: 'result'; id: number; result: unknown };

// A real chip does not slow down when the computer is busy. On Linux this raises one thread only.
try {
  setPriority(constants.priority.PRIORITY_HIGH);
} catch {
  // Only root may.
}

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
const board = new RealTimeUno(workerData as RealTimeOptions, post);

async function answer({ id, method, args }: Call): Promise<void> {
  const result: unknown = await (board[method] as (...args: unknown[]) => unknown)(...args);
  post({ kind: 'result', id, result });
}

// A failed call ends the thread, which the parent reports.
parentPort?.on('message', (call: Call) => void answer(call));
