import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { TYPESCRIPT } from '../../scripts/paths';
import { openPty, type Pty } from '../uno/pty';
import { STRANDS, type Refresh } from './pins';
import type { Inspection, Order, Report, WorkerOptions } from './worker';

export interface VirtualPicoOptions extends WorkerOptions {
  /** Be reached through a pty in place of TCP: at this path, or a temporary one. Needs socat. */
  pty?: boolean | string;
}

/**
 * Starts a Pico in its own thread. It follows the wall clock as well as it can: while it takes in
 * frames, blends or dithers, its time passes more slowly. End it with `stop`.
 */
export async function startVirtualPico(options: VirtualPicoOptions = {}): Promise<VirtualPico> {
  const pico = new VirtualPico(options);
  await pico.replug().catch(async (error: unknown) => {
    await pico.stop();
    throw error;
  });
  return pico;
}

/** If the firmware breaks a rule of the chip or of USB, it emits `error`. */
export class VirtualPico extends EventEmitter<{ refresh: [Refresh]; error: [Error] }> {
  /** What each of the eight strips shows: R, G, B (and W) for each LED. */
  strands: Buffer[] = Array.from({ length: STRANDS }, () => Buffer.alloc(0));
  refreshCount = 0;
  /** TCP connections accepted so far. */
  connections = 0;
  port = 0;

  private readonly ptyPath: string | undefined;
  private pty: Pty | undefined;
  private readonly worker: Worker;
  private readonly ended: Promise<never>;
  private readonly awaited: ((result: unknown) => void)[] = [];

  constructor({ pty, ...workerData }: VirtualPicoOptions) {
    super();
    this.ptyPath = pty === true ? join(tmpdir(), `pico-${randomUUID()}`) : pty || undefined;
    const execArgv = ['--require', TYPESCRIPT];
    this.worker = new Worker(require.resolve('./worker'), { workerData, execArgv });
    this.worker.on('message', (report: Report) => this.receive(report));
    this.worker.on('error', (error) => this.awaited.length > 0 || this.emit('error', error));
    this.ended = once(this.worker, 'exit').then(() => {
      throw new Error('The virtual Pico has stopped');
    });
    this.ended.catch(() => undefined);
  }

  /** What a host opens: the pty's path, or `tcp://127.0.0.1:port`. */
  get path(): string {
    return this.ptyPath ?? `tcp://127.0.0.1:${this.port}`;
  }

  /** The strands one after another. */
  get pixels(): Buffer {
    return Buffer.concat(this.strands);
  }

  /** The port vanishes, and board and strips lose power. */
  async unplug(): Promise<void> {
    await this.pty?.close();
    await this.order({ kind: 'unplug' });
  }

  /** Undoes `unplug`, or leaves the boot loader. */
  async replug(): Promise<void> {
    await this.pty?.close();
    this.port = await this.order({ kind: 'plug', port: this.port });
    if (this.ptyPath) this.pty = await openPty(this.ptyPath, this.port);
  }

  inspect(): Promise<Inspection> {
    return this.order({ kind: 'inspect' });
  }

  async stop(): Promise<void> {
    await Promise.all([this.pty?.close(), this.worker.terminate()]);
  }

  private order<Result>(order: Order): Promise<Result> {
    this.worker.postMessage(order);
    const done = new Promise((resolve) => this.awaited.push(resolve));
    return Promise.race([done as Promise<Result>, this.ended]);
  }

  private receive(report: Report): void {
    if (report.kind === 'done') this.awaited.shift()?.(report.result);
    if (report.kind === 'connected') this.connections++;
    if (report.kind !== 'shown') return;
    // Buffers cross between threads as plain Uint8Arrays.
    this.strands = report.strands.map((pixels) => Buffer.from(pixels));
    for (const refresh of report.refreshes) {
      for (const frame of refresh) {
        if (frame)
          [frame.pixels, frame.wire] = [Buffer.from(frame.pixels), Buffer.from(frame.wire)];
      }
      this.refreshCount++;
      this.emit('refresh', refresh);
    }
  }
}
