import { setTimeout as sleep } from 'node:timers/promises';
import { startVirtualWled } from '../../sim/wled/virtual-wled';
import { FPS, rainbow, wledOutput } from '../flows';
import { withHost } from '../host';
import type { Row } from '../report';

const LENGTHS = [1000, 10_000, 65_536];
const LONGEST_WLED = 16_384;
const WARM_UP = 8;
const SECONDS = 8;

/** The share of a core that a rainbow takes on one strip, sent as DDP. */
async function coreShare(ledCount: number, depth: number): Promise<number> {
  const wled = await startVirtualWled({ ledCount });
  let frames = 0;
  // Counted by their first packet: the rest of so long a burst may overflow the receiver's buffer.
  wled.on(
    'packet',
    (packet) => (frames += Number(packet.length > 10 && packet.readUInt32BE(4) === 0)),
  );
  const share = await withHost(async (host) => {
    await host.run([...rainbow('out', ledCount, depth), ...wledOutput('out', wled, 'ddp')]);
    await sleep(WARM_UP * 1000);
    frames = 0;
    const cpu = await host.cpuDuring(SECONDS);
    if (frames < 0.95 * FPS * SECONDS)
      throw new Error(`${ledCount} LEDs got ${frames / SECONDS} fps.`);
    return cpu / SECONDS / 1e6;
  });
  await wled.close();
  return share;
}

function pathAlone(depth: number): Promise<number[]> {
  return withHost((host) => host.call('timePath', LENGTHS, depth));
}

export async function longStrip(): Promise<Row[]> {
  const [deep, plain] = [await coreShare(LONGEST_WLED, 16), await coreShare(LONGEST_WLED, 8)];
  const [deepPath, plainPath] = [await pathAlone(16), await pathAlone(8)];
  const listed = (times: number[]): string =>
    `${times.map((time) => time.toFixed(time < 100 ? 1 : 0)).join(', ')} ns`;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}% of a core`;

  return [
    {
      work: 'Time per LED, 16 bits dithered, at 1,000, 10,000 and 65,536 LEDs: the path alone',
      result: listed(deepPath),
      baseline: `8 bits: ${listed(plainPath)}`,
    },
    {
      work: `16,384 LEDs, 16 bits dithered, at ${FPS} fps`,
      result: percent(deep),
      baseline: `8 bits: ${percent(plain)}`,
    },
  ];
}
