// Starts real Node-RED with this package installed, for the demo, the tests and the benchmarks.
import { once } from 'node:events';
import { copyFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import type NodeRed from 'node-red';
import { ROOT } from './paths';

export const LOOPBACK = '127.0.0.1';
const PACKAGE = '@glowline/node-red-leds';

/** NODE_RED_FROM names a folder whose own Node-RED is to be used. */
export const project = createRequire(path.join(process.env.NODE_RED_FROM ?? ROOT, 'package.json'));

/** On a free loopback port, and never calling home. */
export const LOCAL_SETTINGS = {
  uiHost: LOOPBACK,
  uiPort: 0,
  flowFile: 'flows.json',
  credentialSecret: false,
  telemetry: { enabled: false, updateNotification: false },
  externalModules: { palette: { allowInstall: false, allowUpdate: false } },
  editorTheme: { tours: false, palette: { catalogues: [] }, projects: { enabled: false } },
};

export interface RunningNodeRed {
  readonly RED: typeof NodeRed;
  /** The editor's address, ending in a slash. */
  readonly url: string;
  stop(): Promise<void>;
}

export interface LaunchOptions {
  readonly userDir: string;
  /** Zero takes a free one. */
  readonly port: number;
  readonly settings?: { readonly httpAdminRoot?: string } & Record<string, unknown>;
}

type Express = () => RequestListener & { use(path: string, handler: unknown): void };

/**
 * Makes this checkout an installed package of a Node-RED user directory. Only what it ships is
 * linked, or Node-RED would search all the development tools for nodes.
 */
export function linkPackage(userDir: string): void {
  const folder = path.join(userDir, 'node_modules', PACKAGE);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  copyFileSync(path.join(ROOT, 'package.json'), path.join(folder, 'package.json'));
  for (const part of ['dist', 'examples', 'resources']) {
    symlinkSync(path.join(ROOT, part), path.join(folder, part), 'junction');
  }
  const manifest = { private: true, dependencies: { [PACKAGE]: '*' } };
  writeFileSync(path.join(userDir, 'package.json'), JSON.stringify(manifest));
}

/** Once per process. */
export async function launchNodeRed(options: LaunchOptions): Promise<RunningNodeRed> {
  const RED = project('node-red') as typeof NodeRed;
  const app = (createRequire(project.resolve('node-red'))('express') as Express)();
  const server = createServer(app).listen(options.port, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;

  const adminRoot = options.settings?.httpAdminRoot ?? '/';
  RED.init(server, {
    ...LOCAL_SETTINGS,
    uiPort: port,
    userDir: options.userDir,
    httpAdminRoot: adminRoot,
    httpNodeRoot: '/',
    ...options.settings,
  } as unknown as Parameters<typeof RED.init>[1]);
  app.use(adminRoot, RED.httpAdmin);
  app.use('/', RED.httpNode);
  await Promise.all([once(RED.events, 'flows:started'), RED.start()]);

  return {
    RED,
    url: `http://${LOOPBACK}:${port}${adminRoot.replace(/\/?$/, '/')}`,
    async stop(): Promise<void> {
      await RED.stop();
      server.closeAllConnections();
      server.close();
    },
  };
}
