// The main thread of a script's process. The script runs in a worker, so that this thread is always
// free to pass frames on, to watch the memory, and to notice that Node-RED is gone.
import { writeFile } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../../base/errors';
import type { Language } from '../language';
import { ledCountIn, type Failure, type Job, type Order, type Report } from '../protocol';
import { Mailbox } from './mailbox';
import type { WorkerOrder, WorkerReport } from './session';

/** How much a script may add to its process. A worker's limits would cover only its heap. */
const MOST_MEGABYTES = 256;
/** Lower, so that garbage is collected before it counts against the script. */
const MOST_HEAP_MEGABYTES = 160;
const MEMORY_CHECK_MS = 50;
const SHORTEST_FRAME_GAP_MS = 8;
const OUT_OF_MEMORY: Failure = {
  text: `it ran out of memory; a script may use about ${MOST_MEGABYTES} MB`,
};

class Supervisor {
  private worker: Worker;
  private run: { readonly mailbox: Mailbox; readonly memoryWatch: NodeJS.Timeout } | undefined;
  /** The size of the process before its first script. */
  private freshMegabytes = Infinity;
  /** While a frame is on its way, and for a moment after. */
  private isSending = false;

  constructor(private readonly language: Language) {
    this.worker = this.startWorker();
  }

  obey(order: Order): void {
    if (order.kind === 'run') this.start(order.job);
    else if (order.kind === 'music') this.run?.mailbox.music.set(order.numbers);
    else this.run?.mailbox.command(order.kind);
    if (order.kind === 'stop') this.tell({ kind: 'stop' });
  }

  private startWorker(): Worker {
    return new Worker(require.resolve(`./${this.language}-worker`), {
      resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MEGABYTES },
    })
      .on('message', (report: WorkerReport) => this.hear(report))
      .on('error', (error: NodeJS.ErrnoException) => {
        const isMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
        this.finish(isMemory ? OUT_OF_MEMORY : { text: messageOf(error) }, true);
      })
      .on('exit', (code) => {
        this.finish(code === 0 ? undefined : { text: `it exited with code ${code}` }, true);
      });
  }

  private start(job: Job): void {
    const mailbox = Mailbox.forSupervisor(ledCountIn(job.layout));
    const before = residentMegabytes();
    this.freshMegabytes = Math.min(this.freshMegabytes, before);
    const memoryWatch = setInterval(() => {
      if (residentMegabytes() - before > MOST_MEGABYTES) this.finish(OUT_OF_MEMORY, true);
    }, MEMORY_CHECK_MS);
    this.run = { mailbox, memoryWatch };
    this.tell({ kind: 'run', job, memory: mailbox.memory });
  }

  private hear(report: WorkerReport): void {
    if (report.kind === 'frame') {
      this.passFrameOn();
    } else if (report.kind === 'finished') {
      // WebAssembly never gives memory back, so a process that has grown large is not used again.
      this.finish(report.failure, residentMegabytes() - this.freshMegabytes > MOST_MEGABYTES / 2);
    } else {
      send(report);
    }
  }

  private passFrameOn(): void {
    const colors = this.isSending ? undefined : this.run?.mailbox.take();
    if (!colors) return;
    this.isSending = true;
    send({ kind: 'frame', colors }, () =>
      setTimeout(() => {
        this.isSending = false;
        this.passFrameOn();
      }, SHORTEST_FRAME_GAP_MS),
    );
  }

  private finish(failure: Failure | undefined, spent: boolean): void {
    const colors = this.run?.mailbox.take();
    if (colors) send({ kind: 'frame', colors });
    clearInterval(this.run?.memoryWatch);
    this.run = undefined;
    send({ kind: 'finished', failure, spent }, spent ? die : undefined);
    if (spent) return;
    if (this.language === 'python') send({ kind: 'ready' });
    else this.replaceWorker();
  }

  /** JavaScript can leave timers and changed globals behind, and a new worker is cheap. */
  private replaceWorker(): void {
    const old = this.worker.removeAllListeners().on('error', die);
    void old.terminate();
    this.worker = this.startWorker();
  }

  private tell(order: WorkerOrder): void {
    this.worker.postMessage(order);
  }
}

function residentMegabytes(): number {
  return process.memoryUsage.rss() / 2 ** 20;
}

function send(report: Report, then: () => void = (): void => undefined): void {
  process.send?.(report, then);
}

/** An orderly exit would wait for the worker, which may be stuck. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

// The channel closes however Node-RED ends, even by SIGKILL.
process.on('disconnect', die);
if (!process.connected) die();
// Ctrl-C reaches this process too, but it is for Node-RED to stop its flows first.
process.on('SIGINT', () => undefined);
// If Linux runs out of memory first, it is to kill this process and not Node-RED.
if (process.platform === 'linux') writeFile('/proc/self/oom_score_adj', '1000', () => undefined);

const supervisor = new Supervisor(process.argv[2] as Language);
process.on('message', (order: Order) => supervisor.obey(order));
