import { fork, type ChildProcess } from 'node:child_process';
import type { Language } from './language';
import type { Failure, Job, Order, Report } from './protocol';

/** Someone with a script to run. */
export interface Client {
  readonly job: Job;
  /** The script is under way in this process. */
  onStart(process: ScriptProcess): void;
  onFrame(colors: Uint8Array): void;
  onPrint(text: string): void;
  onFinish(failure: Failure | undefined): void;
}

type State =
  | { readonly kind: 'starting' | 'idle' }
  | { readonly kind: 'running'; readonly client: Client }
  | { readonly kind: 'stopping'; readonly client: Client; readonly deadline: NodeJS.Timeout }
  /** With a failure if it could not even start. */
  | { readonly kind: 'gone'; readonly failure?: Failure };

/** What V8 and the kernel end a process with when memory runs out. */
const OUT_OF_MEMORY_SIGNALS = ['SIGABRT', 'SIGKILL', 'SIGTRAP'];

/**
 * A child process that runs one script at a time. A worker thread would not do: its limits leave
 * out typed arrays and WebAssembly, and one huge allocation in it aborts the whole process.
 */
export class ScriptProcess {
  private readonly child: ChildProcess;
  private current: State = { kind: 'starting' };

  constructor(
    language: Language,
    /** Milliseconds that a script gets to end by itself. */
    private readonly grace: number,
    private readonly onChange: (process: ScriptProcess) => void,
  ) {
    const entry = require.resolve('./child/supervisor');
    this.child = fork(entry, [language], {
      // Node-RED's own options, such as --inspect or a heap size, are not meant for scripts.
      execArgv: entry.endsWith('.ts')
        ? ['--require', require.resolve('../../../scripts/typescript.cjs')]
        : [],
      env: { ...process.env, NODE_OPTIONS: '' },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', (report: Report) => this.receive(report));
    this.child.on('error', ({ message }) => this.end({ text: `its process failed: ${message}` }));
    this.child.on('close', (code, signal) => {
      const hint = OUT_OF_MEMORY_SIGNALS.includes(signal ?? '') ? ', probably out of memory' : '';
      this.end({ text: `its process ended with ${signal ?? `code ${code ?? 0}`}${hint}` });
    });
  }

  get state(): State {
    return this.current;
  }

  run(client: Client): void {
    this.send({ kind: 'run', job: client.job });
    this.enter({ kind: 'running', client });
    client.onStart(this);
  }

  setPaused(paused: boolean): void {
    this.send({ kind: paused ? 'pause' : 'resume' });
  }

  sendMusic(numbers: readonly number[]): void {
    this.send({ kind: 'music', numbers });
  }

  /** Asks the script to end, and ends the process if it does not. */
  stop(): void {
    if (this.current.kind !== 'running') return;
    this.send({ kind: 'stop' });
    const deadline = setTimeout(() => this.end(), this.grace);
    this.enter({ kind: 'stopping', client: this.current.client, deadline });
  }

  end(failure?: Failure): void {
    const before = this.current;
    if (before.kind === 'gone') return;
    if (this.child.pid !== undefined) this.child.kill('SIGKILL');
    const whyNotStarted = failure ?? { text: 'its process ended before it was ready' };
    this.enter({ kind: 'gone', failure: before.kind === 'starting' ? whyNotStarted : undefined });
    if (before.kind === 'running') before.client.onFinish(failure);
  }

  private receive(report: Report): void {
    const state = this.current;
    switch (report.kind) {
      case 'ready':
        if (state.kind === 'starting') this.enter({ kind: 'idle' });
        break;
      case 'frame':
        if (state.kind === 'running') state.client.onFrame(report.colors);
        break;
      case 'print':
        if ('client' in state) state.client.onPrint(report.text);
        break;
      case 'finished':
        if (report.spent) {
          this.end(report.failure);
        } else if ('client' in state) {
          this.enter({ kind: 'starting' });
          state.client.onFinish(report.failure);
        }
    }
  }

  private send(order: Order): void {
    // A failed send means that the process is gone, which "close" reports with the reason.
    if (this.child.connected) this.child.send(order, () => undefined);
  }

  private enter(state: State): void {
    if (this.current.kind === 'stopping') clearTimeout(this.current.deadline);
    this.current = state;
    // A process that waits for work must not keep its parent from exiting.
    const hold = state.kind === 'idle' ? 'unref' : 'ref';
    this.child[hold]();
    this.child.channel?.[hold]();
    this.onChange(this);
  }
}
