import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { TYPESCRIPT } from '../../scripts/paths';
import { openPty, type Pty } from './pty';
import type { Inspection, RealTimeOptions, RealTimeUno } from './real-time';
import type { StripFrame } from './strip';
import type { Call, WorkerMessage } from './worker';

export interface VirtualUnoOptions extends RealTimeOptions {
  /** The TCP port on loopback. Default: a free one. */
  port?: number;
  /** Be reached through a pty in place of TCP: at this path, or a temporary one. Needs socat. */
  pty?: boolean | string;
  /** Reset whenever a host connects or opens the pty, as a real Uno does. Default: false. */
  resetOnConnect?: boolean;
}

/** Starts an Uno that runs in real time in its own thread. End it with `stop`. */
export async function startVirtualUno(options: VirtualUnoOptions = {}): Promise<VirtualUno> {
  const uno = new VirtualUno(options);
  try {
    await uno.replug();
    return uno;
  } catch (error) {
    await uno.stop();
    throw error;
  }
}

export class VirtualUno extends EventEmitter<{ frame: [StripFrame] }> {
  /** What the strip shows: R, G, B (and W) for each LED. */
  pixels = Buffer.alloc(0);
  frameCount = 0;
  /** TCP connections accepted so far. */
  connections = 0;
  port: number;

  private ptyPath: string | undefined;
  private pty: Pty | undefined;
  private readonly worker: Worker;
  private readonly ended: Promise<Error>;
  private readonly calls = new Map<number, (result: unknown) => void>();
  private lastCall = 0;

  constructor(private readonly options: VirtualUnoOptions) {
    super();
    const { pty, port = 0 } = options;
    this.port = port;
    this.ptyPath = pty === true ? join(tmpdir(), `uno-${randomUUID()}`) : pty || undefined;
    this.worker = new Worker(require.resolve('./worker'), {
      workerData: options,
      execArgv: ['--require', TYPESCRIPT],
    });
    this.worker.on('message', (message: WorkerMessage) => this.receive(message));
    this.ended = new Promise((resolve) => {
      this.worker.once('error', resolve);
      this.worker.once('exit', () => resolve(new Error('The virtual Uno has stopped')));
    });
  }

  /** What a host opens: the pty's path, or `tcp://127.0.0.1:port`. */
  get path(): string {
    return this.ptyPath ?? `tcp://127.0.0.1:${this.port}`;
  }

  /** Pulses the reset pin. The strip keeps its picture. */
  reset(): Promise<void> {
    return this.call('reset');
  }

  /** The port vanishes, and board and strip lose power. */
  async unplug(): Promise<void> {
    await this.pty?.close();
    await this.call('unplug');
  }

  /** Undoes `unplug`. A pty may come back under another path. */
  async replug(ptyPath = this.ptyPath): Promise<void> {
    const { resetOnConnect = false } = this.options;
    this.ptyPath = ptyPath;
    this.port = await this.call('plug', this.port, resetOnConnect && !ptyPath);
    if (!ptyPath) return;
    const onOpen = (): void => void this.reset().catch(() => undefined);
    this.pty = await openPty(ptyPath, this.port, resetOnConnect ? onOpen : undefined);
  }

  /** The port stays open, but nothing is read from it or sent to it until `resume`. */
  stall(): Promise<void> {
    return this.call('setStalled', true);
  }

  resume(): Promise<void> {
    return this.call('setStalled', false);
  }

  /** Sets the host's baud rate, which neither TCP nor a pty conveys. Undefined: the board's. */
  setBaud(baud: number | undefined): Promise<void> {
    return this.call('setBaud', baud);
  }

  inspect(): Promise<Inspection> {
    return this.call('inspect');
  }

  async stop(): Promise<void> {
    await this.pty?.close();
    await this.worker.terminate();
  }

  private call<Method extends keyof RealTimeUno>(
    method: Method,
    ...args: Parameters<RealTimeUno[Method]>
  ): Promise<Awaited<ReturnType<RealTimeUno[Method]>>> {
    const call: Call = { id: ++this.lastCall, method, args };
    this.worker.postMessage(call);
    return new Promise((resolve, reject) => {
      this.calls.set(call.id, resolve as (result: unknown) => void);
      void this.ended.then(reject);
    });
  }

  private receive(message: WorkerMessage): void {
    if (message.kind === 'result') {
      this.calls.get(message.id)?.(message.result);
      this.calls.delete(message.id);
    } else if (message.kind === 'connected') {
      this.connections++;
    } else {
      // Buffers cross between threads as plain Uint8Arrays.
      this.pixels = Buffer.from(message.pixels);
      if (message.kind === 'dark') return;
      const { frame } = message;
      this.frameCount++;
      this.emit('frame', {
        ...frame,
        pixels: Buffer.from(frame.pixels),
        wire: Buffer.from(frame.wire),
      });
    }
  }
}
