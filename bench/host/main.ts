// The process that is measured. It is bundled and run by plain Node, so that no loader is counted.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { NodeAPI } from 'node-red';
import { launchNodeRed, type RunningNodeRed } from '../../scripts/node-red';
import { timeEffects } from './time-effects';
import { timePath } from './time-path';

let red: RunningNodeRed;

const methods = {
  async launch(
    userDir: string,
  ): Promise<{ milliseconds: number; megabytes: number; modules: string[] }> {
    const start = performance.now();
    const logging = { console: { level: 'error' } };
    red = await launchNodeRed({ userDir, port: 0, settings: { logging } });
    const milliseconds = performance.now() - start;
    globalThis.gc?.();
    const megabytes = process.memoryUsage.rss() / 1e6;
    return { milliseconds, megabytes, modules: Object.keys(require.cache) };
  },

  async deploy(flows: object[]): Promise<void> {
    const request = { flows: { flows }, deploymentType: 'full' };
    await Promise.all([
      once(red.RED.events, 'flows:started'),
      red.RED.runtime.flows.setFlows(request as never),
    ]);
  },

  /** Microseconds of CPU so far, of all threads and the kernel's work for them. */
  cpuTime(): number {
    const { user, system } = process.cpuUsage();
    return user + system;
  },

  /** Hands a node a frame, and gives the time of the system's clock just before. */
  inject(id: string, payload: Buffer): bigint {
    const time = process.hrtime.bigint();
    (red.RED as unknown as NodeAPI).nodes.getNode(id).receive({ payload, frame: {} });
    return time;
  },

  /** The floor: no Node-RED, one ready-made packet to each port at each tick. */
  async sendBare(host: string, ports: number[], packet: Buffer, fps: number): Promise<void> {
    const sockets = ports.map((port) => {
      const socket = createSocket('udp4');
      socket.connect(port, host);
      return socket;
    });
    await Promise.all(sockets.map((socket) => once(socket, 'connect')));
    setInterval(() => sockets.forEach((socket) => socket.send(packet)), 1000 / fps);
  },

  timeEffects,
  timePath,
};

export type Methods = typeof methods;

process.on('message', ({ method, args }: { method: keyof Methods; args: unknown[] }) => {
  const callable = methods as Record<keyof Methods, (...args: unknown[]) => unknown>;
  void Promise.resolve(callable[method](...args)).then((result) => process.send?.({ result }));
});
process.on('disconnect', () => process.exit());
