import { buildSync } from 'esbuild';
import path from 'node:path';
import type { NodeAPI } from 'node-red';
import type { VirtualUno } from '../sim/uno/virtual-uno';
import type { VirtualWled } from '../sim/wled/virtual-wled';

const PAGE = path.join(__dirname, 'page');

/** What the devices display. It is taken from the devices, never from the flow. */
export interface Displays {
  readonly uno: number[];
  readonly wled: number[];
  /** The protocol of WLED's stream; absent while it shows its own effect. */
  readonly wledStream?: string;
}

/** Serves the page and the pixels. Its buttons post to `http in` nodes of the flow. */
export function servePage(
  app: NodeAPI['httpNode'],
  { uno, wled }: { uno: VirtualUno; wled: VirtualWled },
): void {
  const entryPoints = [path.join(PAGE, 'page.ts')];
  const script = buildSync({ entryPoints, bundle: true, write: false }).outputFiles[0].text;

  app.get('/demo', (_, response) => response.sendFile('index.html', { root: PAGE }));
  app.get('/demo/page.js', (_, response) => response.type('js').send(script));
  app.get('/demo/displays', (_, response) => {
    const displays: Displays = {
      uno: [...uno.pixels],
      wled: [...wled.pixels],
      wledStream: wled.live,
    };
    response.set('Cache-Control', 'no-store').json(displays);
  });
}
