import { messageOf } from '../../base/errors';
import type { Language } from './language';
import type { Failure } from './protocol';
import { ScriptProcess, type Client } from './script-process';

export interface PoolTimes {
  /** Milliseconds that a stopped script gets to end by itself, before its process is killed. */
  readonly grace: number;
  /** Milliseconds that a process waits for more work: long enough to outlast a deploy. */
  readonly linger: number;
}

const MOST_PROCESSES = 32;

/** The processes of one language. Each is used again, so a flood of commands starts only a few. */
export class Pool {
  private readonly processes = new Set<ScriptProcess>();
  private readonly waiting = new Set<Client>();
  private readonly keepers = new Set<object>();
  private dispatching: NodeJS.Immediate | undefined;
  private trimming: NodeJS.Timeout | undefined;

  constructor(
    private readonly language: Language,
    private readonly times: PoolTimes = { grace: 600, linger: 3000 },
  ) {}

  submit(client: Client): void {
    this.waiting.add(client);
    this.dispatchSoon();
  }

  withdraw(client: Client): void {
    this.waiting.delete(client);
  }

  /** One idle process stays for as long as anyone asks for it. */
  keepSpare(keeper: object, keep: boolean): void {
    if (keep) this.keepers.add(keeper);
    else if (this.keepers.delete(keeper)) this.dispatchSoon();
  }

  /** Later, since an effect is started just before the one that it replaces frees its process. */
  private dispatchSoon(): void {
    this.dispatching ??= setImmediate(() => {
      this.dispatching = undefined;
      this.dispatch();
    });
  }

  private dispatch(): void {
    let becomingFree = this.inState('starting').length + this.inState('stopping').length;
    for (const client of [...this.waiting]) {
      const idle = this.inState('idle').at(0);
      if (idle) {
        if (this.waiting.delete(client)) idle.run(client);
      } else if (becomingFree-- <= 0) {
        this.addProcessFor(client);
      }
    }
    clearTimeout(this.trimming);
    if (this.surplus.length === 0) return;
    this.trimming = setTimeout(() => {
      for (const process of this.surplus) process.end();
    }, this.times.linger).unref();
  }

  private addProcessFor(client: Client): void {
    if (this.processes.size >= MOST_PROCESSES) {
      this.refuse(client, {
        text: `${MOST_PROCESSES} scripts of this language are running already`,
      });
      return;
    }
    try {
      this.processes.add(
        new ScriptProcess(this.language, this.times.grace, (process) => this.notice(process)),
      );
    } catch (error) {
      this.refuse(client, { text: `its process could not start: ${messageOf(error)}` });
    }
  }

  private notice(process: ScriptProcess): void {
    const { state } = process;
    if (state.kind === 'gone') {
      this.processes.delete(process);
      // Each failed start costs one client its turn, or the pool would try for ever.
      const client = [...this.waiting].at(0);
      if (client && state.failure) this.refuse(client, state.failure);
    }
    this.dispatchSoon();
  }

  private refuse(client: Client, failure: Failure): void {
    if (this.waiting.delete(client)) client.onFinish(failure);
  }

  private get surplus(): ScriptProcess[] {
    return this.inState('idle').slice(this.keepers.size > 0 ? 1 : 0);
  }

  private inState(kind: ScriptProcess['state']['kind']): ScriptProcess[] {
    return [...this.processes].filter(({ state }) => state.kind === kind);
  }
}
