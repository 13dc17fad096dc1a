// `npm start`: real Node-RED with a flow that drives both virtual devices, and a page to watch them.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { messageOf } from '../lib/base/errors';
import { Fields } from '../lib/base/fields';
import { launchNodeRed, linkPackage } from '../scripts/node-red';
import { startVirtualUno } from '../sim/uno/virtual-uno';
import { startVirtualWled } from '../sim/wled/virtual-wled';
import { servePage } from './serve-page';

const LED_COUNT = 60;
const WARNING_LEVEL = 30;

async function main(port: number): Promise<void> {
  const userDir = mkdtempSync(path.join(tmpdir(), 'glowline-demo-'));
  process.on('exit', () => rmSync(userDir, { recursive: true, force: true }));
  linkPackage(userDir);
  copyFileSync(path.join(__dirname, 'flow.json'), path.join(userDir, 'flows.json'));

  const [uno, wled] = await Promise.all([
    startVirtualUno({ settings: { ledCount: LED_COUNT }, strip: { leds: LED_COUNT } }),
    startVirtualWled({ ledCount: LED_COUNT }),
  ]);
  // The flow's device nodes read their addresses from these.
  Object.assign(process.env, {
    UNO_PATH: uno.path,
    WLED_PORT: String(wled.ports.sync),
    WLED_HTTP_PORT: String(wled.ports.http),
  });

  const logging = {
    nodes: { level: 'warn', handler: (): typeof printComplaint => printComplaint },
  };
  const red = await launchNodeRed({ userDir, port, settings: { logging } });
  servePage(red.RED.httpNode, { uno, wled });

  let stopping: Promise<void> | undefined;
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => void (stopping ??= red.stop().finally(() => process.exit(0))));
  }

  console.log(`
  Demo page     ${red.url}demo
  Node-RED      ${red.url}
  Virtual Uno   ${uno.path}
  Virtual WLED  http://${wled.host}:${wled.ports.http}/json, UDP port ${wled.ports.sync}

Ctrl-C ends everything. Changes to the flow are not kept, so export what you like.`);
}

/** Leaves out Node-RED's own remarks on settings that a demo does not need. */
function printComplaint({
  level,
  type,
  msg,
}: {
  level: number;
  type?: string;
  msg: unknown;
}): void {
  if (type !== undefined || level < WARNING_LEVEL) console.error(`[${type ?? 'Node-RED'}]`, msg);
}

function explain(error: unknown): string {
  const { code, port } = error as { code?: string; port?: number };
  return code === 'EADDRINUSE' && port
    ? `Port ${port} is in use, perhaps by another Node-RED. Choose another: PORT=${port + 1} npm start`
    : messageOf(error);
}

const portRange = { min: 0, max: 65_535, whole: true };
Promise.resolve()
  .then(() => main(new Fields(process.env).number('PORT', portRange) ?? 1880))
  .catch((error: unknown) => {
    console.error(explain(error));
    process.exit(1);
  });
