/** Runs a Pico by the wall clock in its own thread, and serves its port on loopback. */
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';
import { picoWith, type PicoSettings } from './host';
import type { PicoOptions } from './pico';
import type { Refresh } from './pins';

/** In milliseconds. */
const SLICE = 4;
/** Time beyond this is given up, so that a board that fell behind does not race afterwards. */
const LONGEST_LAG = 50;
/** The socket is not read while so many bytes wait for the bus, as with a real port's buffer. */
const LONGEST_BACKLOG = 4096;

export interface WorkerOptions extends PicoOptions {
  /** Settings that the board has stored already. */
  settings?: Partial<PicoSettings>;
}

export interface Inspection {
  flash: Uint8Array;
  /** Sectors of flash erased so far. */
  erasures: number;
  isInBootLoader: boolean;
  /** Simulated milliseconds since the start. */
  now: number;
}

export type Order = { kind: 'plug'; port: number } | { kind: 'unplug' } | { kind: 'inspect' };

export type Report =
  | { kind: 'done'; result: unknown }
  | { kind: 'shown'; refreshes: Refresh[]; strands: Uint8Array[] }
  | { kind: 'connected' };

const { settings, ...options } = workerData as WorkerOptions;
const pico = picoWith(settings, options);
let server: Server | undefined;
let socket: Socket | undefined;
let steppedAt = performance.now();
let lag = 0;

const post = (report: Report): void => parentPort?.postMessage(report);
const postShown = (): void =>
  post({ kind: 'shown', refreshes: pico.takeRefreshes(), strands: pico.strands });

function accept(host: Socket): void {
  socket?.destroy();
  socket = host;
  host.on('error', () => host.destroy());
  host.on('data', (bytes) => {
    pico.send(bytes);
    if (pico.host.backlog > LONGEST_BACKLOG) host.pause();
  });
  post({ kind: 'connected' });
}

function closePort(): void {
  server?.close();
  socket?.destroy();
  server = socket = undefined;
}

function step(): void {
  const now = performance.now();
  lag = Math.min(lag + now - steppedAt, LONGEST_LAG);
  steppedAt = now;
  const slice = Math.min(lag, 2 * SLICE);
  lag -= slice;

  pico.host.reads = socket?.writable ?? false;
  pico.run(slice);
  if (pico.refreshes.length > 0) postShown();
  const said = pico.read();
  if (said.length > 0) socket?.write(said);
  if (pico.host.backlog <= LONGEST_BACKLOG) socket?.resume();
  if (pico.isInBootLoader) closePort();
  setTimeout(step, lag > 0 ? 0 : SLICE);
}

async function obey(order: Order): Promise<unknown> {
  if (order.kind === 'inspect') {
    const { flash, isInBootLoader, now } = pico;
    return { flash: flash.memory, erasures: flash.erasures, isInBootLoader, now };
  }
  closePort();
  if (order.kind === 'unplug') {
    pico.cutPower();
    postShown();
    return undefined;
  }
  if (!pico.chip) pico.reset();
  pico.drain();
  const listener = (server = createServer({ noDelay: true }, accept));
  await once(listener.listen(order.port, '127.0.0.1'), 'listening');
  return (listener.address() as AddressInfo).port;
}

// One order at a time. A failure ends the thread, which the parent reports.
let lastOrder = Promise.resolve();
parentPort?.on('message', (order: Order) => {
  lastOrder = lastOrder.then(async () => post({ kind: 'done', result: await obey(order) }));
});
step();
