import { buildSync } from 'esbuild';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FOR_NODE } from '../scripts/build-runtime';
import { linkPackage } from '../scripts/node-red';
import { ROOT } from '../scripts/paths';
import type { Methods } from './host/main';

const PROGRAM = path.join(ROOT, '.cache', 'bench-host.js');
const TAB = { id: 'bench-flow', type: 'tab', label: 'Benchmark' };

export type FlowNode = { id: string; type: string } & Record<string, unknown>;

export function buildHost(): void {
  const entryPoints = [path.join(__dirname, 'host', 'main.ts')];
  buildSync({ ...FOR_NODE, entryPoints, outfile: PROGRAM });
}

/** The measured process, seen from the one that receives its packets. One call at a time. */
export class Host {
  constructor(
    private readonly child: ChildProcess,
    readonly userDir: string,
  ) {}

  async call<Name extends keyof Methods>(
    method: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<Awaited<ReturnType<Methods[Name]>>> {
    this.child.send({ method, args });
    const [reply] = (await once(this.child, 'message')) as [
      { result: Awaited<ReturnType<Methods[Name]>> },
    ];
    return reply.result;
  }

  /** Starts Node-RED with this package and a flow. Nodes without `wires` are config nodes. */
  async run(nodes: FlowNode[]): Promise<void> {
    linkPackage(this.userDir);
    await this.call('launch', this.userDir);
    const placed = nodes.map((node) => (node.wires ? { ...node, z: TAB.id, x: 1, y: 1 } : node));
    await this.call('deploy', [TAB, ...placed]);
  }

  /** The microseconds of CPU that it uses during the next seconds. */
  async cpuDuring(seconds: number): Promise<number> {
    const before = await this.call('cpuTime');
    await sleep(seconds * 1000);
    return (await this.call('cpuTime')) - before;
  }
}

/** Each measurement has a fresh process. HOST_FLAGS adds Node options, such as --cpu-prof. */
export async function withHost<Result>(use: (host: Host) => Promise<Result>): Promise<Result> {
  const userDir = mkdtempSync(path.join(tmpdir(), 'glowline-bench-'));
  const execArgv = ['--expose-gc', ...(process.env.HOST_FLAGS?.split(' ') ?? [])];
  const child = fork(PROGRAM, { execArgv, serialization: 'advanced' });
  const exited = once(child, 'exit');
  const died = exited.then(() => Promise.reject(new Error('The measured process has ended.')));
  try {
    return await Promise.race([use(new Host(child, userDir)), died]);
  } finally {
    if (child.connected) child.disconnect();
    await exited;
    rmSync(userDir, { recursive: true, force: true });
  }
}
