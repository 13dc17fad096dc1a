import { buildSync } from 'esbuild';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { linkPackage, LOCAL_SETTINGS, project } from '../../scripts/node-red';
import type { Agent, Report, Request } from './agent';
import { poll } from './poll';

export type FlowNode = { readonly id: string; readonly type: string } & Record<string, unknown>;
export type DeployKind = 'full' | 'flows' | 'nodes';

export interface Exit {
  /** The exit code, or the signal that ended it. */
  readonly status: number | string;
  /** How many of its child processes outlived it. */
  readonly orphans: number;
}

/** Node-RED's own command-line program, with the built package installed and the agent inside. */
export class NodeRedProcess {
  /** Every line of its output. */
  readonly log: string[] = [];
  private readonly child: ChildProcess;
  private readonly ended: Promise<number | string>;
  private readonly calls = new Map<number, (result: unknown) => void>();
  private lastCall = 0;
  private childPids: number[] = [];
  private url = '';

  /** `patience`: the milliseconds that anything may take. */
  constructor(
    userDir: string,
    private readonly patience: number,
  ) {
    const options = ['--userDir', userDir, '--settings', prepare(userDir), '--no-telemetry'];
    this.child = fork(project.resolve('node-red/red.js'), options, {
      execArgv: ['--expose-gc', '--require', compileAgent(userDir)],
      serialization: 'advanced',
      silent: true,
    });
    for (const input of [this.child.stdout, this.child.stderr]) {
      if (input) createInterface({ input }).on('line', (line) => this.log.push(line));
    }
    this.child.on('message', (report: Report) => this.receive(report));
    this.ended = new Promise((resolve) => {
      this.child.once('close', (code, signal) => resolve(code ?? String(signal)));
    });
  }

  async start(): Promise<void> {
    [, this.url] = await this.logs(/Server now running at (\S+)/);
    await this.logs(/Started flows/);
  }

  /** Waits for a line, from that place in the log on. */
  async logs(pattern: RegExp, from = 0): Promise<RegExpExecArray> {
    const search = (): RegExpExecArray | null => pattern.exec(this.log.slice(from).join('\n'));
    const isOver = (match: unknown): boolean => match !== null || !this.child.connected;
    const match = await poll(search, isOver, this.patience);
    if (!match) throw new Error(`Node-RED never logged ${String(pattern)}.`);
    return match;
  }

  async deploy(flow: readonly FlowNode[], kind: DeployKind = 'full'): Promise<void> {
    const from = this.log.length;
    await this.post('flows', flow, { 'Node-RED-Deployment-Type': kind });
    await this.logs(/Started (modified )?(flows|nodes)/, from);
  }

  /** Asks the admin API, on a connection that is not kept, since it would count as a handle. */
  async post(route: string, body: unknown, headers = {}): Promise<string> {
    const asking = request(this.url + route, {
      method: 'POST',
      agent: false,
      headers: { 'Content-Type': 'application/json', ...headers },
      signal: AbortSignal.timeout(this.patience),
    });
    asking.end(JSON.stringify(body));
    const [response] = (await once(asking, 'response')) as [IncomingMessage];
    return text(response);
  }

  call<Method extends keyof Agent>(
    method: Method,
    ...args: Parameters<Agent[Method]>
  ): Promise<Awaited<ReturnType<Agent[Method]>>> {
    const id = ++this.lastCall;
    return new Promise((resolve, reject) => {
      const fail = (): void => reject(new Error('Node-RED has ended, or does not answer.'));
      const timeout = setTimeout(fail, this.patience).unref();
      this.child.once('disconnect', fail);
      this.calls.set(id, (result) => {
        clearTimeout(timeout);
        this.child.off('disconnect', fail);
        resolve(result as Awaited<ReturnType<Agent[Method]>>);
      });
      this.child.send({ id, method, args } satisfies Request, (error) => error && fail());
    });
  }

  /** Sends SIGTERM, and SIGKILL if that is not enough. Its children get `grace` to follow it. */
  async terminate(grace = this.patience): Promise<Exit> {
    this.child.kill('SIGTERM');
    const overdue = setTimeout(() => this.child.kill('SIGKILL'), this.patience);
    const status = await this.ended;
    clearTimeout(overdue);
    const survivors = (): number[] => (this.childPids = this.childPids.filter(isRunning));
    const { length: orphans } = await poll(survivors, (pids) => pids.length === 0, grace);
    for (const pid of this.childPids.splice(0)) process.kill(pid, 'SIGKILL');
    return { status, orphans };
  }

  private receive(report: Report): void {
    if (report.kind === 'children') {
      this.childPids = report.pids;
    } else {
      this.calls.get(report.id)?.(report.result);
      this.calls.delete(report.id);
    }
  }
}

/** Gives the settings file. */
function prepare(userDir: string): string {
  linkPackage(userDir);
  const file = path.join(userDir, 'settings.json');
  writeFileSync(file, JSON.stringify({ ...LOCAL_SETTINGS, mqttReconnectTime: 250 }));
  return file;
}

/** A TypeScript loader in that process would bring threads and a child process of its own. */
function compileAgent(userDir: string): string {
  const outfile = path.join(userDir, 'agent.cjs');
  buildSync({ entryPoints: [require.resolve('./agent')], outfile, format: 'cjs' });
  return outfile;
}

/** A zombie has ended: in a container, there may be nobody to collect it. */
function isRunning(pid: number): boolean {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'ascii'));
  } catch {
    return false;
  }
}
