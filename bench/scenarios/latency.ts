import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { udpOutput, wledOutput } from '../flows';
import { withHost } from '../host';
import { median, type Row } from '../report';

const LEDS = 300;
const FRAMES = 200;
/** Long enough for the link to be free again. */
const PAUSE = 25;

export async function latency(): Promise<Row[]> {
  const wled = await startVirtualWled({ ledCount: LEDS });
  const delays = { glowline: [] as number[], core: [] as number[] };
  await withHost(async (host) => {
    await host.run([...wledOutput('glowline', wled), udpOutput('core', wled)]);
    await sleep(1000);
    for (let frame = 0; frame < FRAMES; frame++) {
      for (const [id, list] of Object.entries(delays)) {
        const arrival = once(wled, 'packet').then(() => process.hrtime.bigint());
        const departure = await host.call('inject', id, Buffer.alloc(LEDS * 3, 2));
        list.push(Number((await arrival) - departure) / 1e6);
        await sleep(PAUSE);
      }
    }
  });
  await wled.close();
  return [
    {
      work: 'Median from a frame entering the output node until the receiver has it',
      result: `${median(delays.glowline).toFixed(2)} ms`,
      baseline: `udp out: ${median(delays.core).toFixed(2)} ms`,
    },
  ];
}
