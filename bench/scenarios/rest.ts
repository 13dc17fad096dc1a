import { setTimeout as sleep } from 'node:timers/promises';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { wledOutput } from '../flows';
import { type Host, withHost } from '../host';
import type { Row } from '../report';

/** V8 tidies its heap for a while after a process has started. */
const SETTLE = 60;
const SECONDS = 60;

async function percentOfCore(host: Host): Promise<number> {
  await sleep(SETTLE * 1000);
  return (await host.cpuDuring(SECONDS)) / SECONDS / 1e4;
}

export async function rest(): Promise<Row[]> {
  const [uno, wled] = await Promise.all([startVirtualUno(), startVirtualWled({ ledCount: 300 })]);
  const [lit, empty] = await Promise.all([
    withHost(async (host) => {
      await host.run([
        { id: 'lamp', type: 'idle-color', wires: [['curve'], []] },
        { id: 'curve', type: 'gamma', wires: [['to-uno', 'to-wled']] },
        { id: 'uno', type: 'adalight-device', path: uno.path, ledCount: 100 },
        { id: 'to-uno', type: 'adalight-out', device: 'uno', wires: [] },
        ...wledOutput('to-wled', wled),
      ]);
      const percent = await percentOfCore(host);
      if (!wled.live || !uno.pixels[0]) throw new Error('The lamp is not lit.');
      return percent;
    }),
    withHost(async (host) => {
      await host.call('launch', host.userDir);
      return percentOfCore(host);
    }),
  ]);
  await Promise.all([uno.stop(), wled.close()]);
  return [
    {
      work: 'At rest on a still colour, on an Arduino and a WLED',
      result: `${(lit - empty).toFixed(2)}% of a core more`,
      baseline: `empty Node-RED: ${empty.toFixed(2)}%`,
      target: { text: '0.2% more', isMet: lit - empty < 0.2 },
    },
  ];
}
