import { setTimeout as sleep } from 'node:timers/promises';
import { startVirtualUno } from '../../sim/uno/virtual-uno';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { wledOutput } from '../flows';
import { type FlowNode, type Host, withHost } from '../host';
import type { Row } from '../report';

/** V8 tidies its heap for a while after a process has started. */
const SETTLE = 90;
const SECONDS = 60;

async function percentOfCore(host: Host): Promise<number> {
  await sleep(SETTLE * 1000);
  return (await host.cpuDuring(SECONDS)) / SECONDS / 1e4;
}

/** idle-color → gamma → the node with the id `out`. */
function lampOn(output: FlowNode[], isLit: () => boolean): Promise<number> {
  return withHost(async (host) => {
    await host.run([
      { id: 'lamp', type: 'idle-color', wires: [['curve'], []] },
      { id: 'curve', type: 'gamma', wires: [['out']] },
      ...output,
    ]);
    const percent = await percentOfCore(host);
    if (!isLit()) throw new Error('The lamp is not lit.');
    return percent;
  });
}

export async function rest(): Promise<Row[]> {
  const [uno, wled] = await Promise.all([startVirtualUno(), startVirtualWled({ ledCount: 300 })]);
  const unoOutput = [
    { id: 'uno', type: 'adalight-device', path: uno.path, ledCount: 100 },
    { id: 'out', type: 'adalight-out', device: 'uno', wires: [] },
  ];
  const [onWled, onUno, empty] = await Promise.all([
    lampOn(wledOutput('out', wled), () => wled.live !== undefined),
    lampOn(unoOutput, () => uno.pixels[0] > 0),
    withHost(async (host) => {
      await host.call('launch', host.userDir);
      return percentOfCore(host);
    }),
  ]);
  await Promise.all([uno.stop(), wled.close()]);

  return Object.entries({ 'a WLED': onWled, 'an Arduino': onUno }).map(([device, lit]) => ({
    work: `At rest on a still colour, on ${device}`,
    result: `${(lit - empty).toFixed(2)}% of a core more`,
    baseline: `empty Node-RED: ${empty.toFixed(2)}%`,
  }));
}
