// Floods the Adalight output with frames, through the real serialport binding and a pty, with the
// compiled firmware in the virtual Uno at the far end. Needs socat.
import { setTimeout as sleep } from 'node:timers/promises';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { AdalightDevice, readDeviceSettings } from '../lib/adalight/device';
import { frameLength } from '../lib/adalight/framing';
import { wireTime } from '../lib/adalight/pace';
import { realSystem } from '../lib/adalight/system';
import { systemClock } from '../lib/base/clock';
import { Fields } from '../lib/base/fields';
import { frameOf } from '../lib/frame/frame';
import type { Layer } from '../lib/output/layer';
import { readLayerSettings } from '../lib/output/settings';
import type { StripFrame } from '../sim/uno/strip';
import { startVirtualUno, type VirtualUno } from '../sim/uno/virtual-uno';

const CASES = [
  { baudRate: 115_200, ledCount: 100 },
  { baudRate: 115_200, ledCount: 300 },
  { baudRate: 500_000, ledCount: 100 },
  { baudRate: 500_000, ledCount: 300 },
  { baudRate: 1_000_000, ledCount: 100 },
];
const WARM_UP = 3000;

interface AdalightFigures {
  readonly baudRate: number;
  readonly ledCount: number;
  readonly fedPerSecond: number;
  /** By the wall clock, counted on the simulated strip. */
  readonly shownPerSecond: number;
  /** Of the most AWA frames that the baud rate can carry. */
  readonly shareOfWire: number;
  /** From feeding a frame until the strip has shown it, in frame times. */
  readonly medianLag: number;
  readonly worstLag: number;
  /** Of heap and buffers, after collecting garbage. */
  readonly memoryGrowthKiB: number;
  /** Simulated time over wall time. Under 1, the simulator and not the output set the figures. */
  readonly simulatorSpeed: number;
}

async function benchAdalight(seconds = 10): Promise<AdalightFigures[]> {
  const figures: AdalightFigures[] = [];
  for (const { baudRate, ledCount } of CASES) {
    const uno = await startVirtualUno({ pty: true, settings: { ledCount, baud: baudRate } });
    const settings = readDeviceSettings(new Fields({ path: uno.path, baudRate, ledCount }));
    const log = { log: console.error, warn: console.error, error: console.error };
    const device = new AdalightDevice(settings, realSystem(systemClock(console.error)), log);
    try {
      device.link.open();
      const layer = device.stage.addLayer(readLayerSettings(new Fields({})));
      figures.push(await measure(uno, layer, { baudRate, ledCount }, seconds * 1000));
    } finally {
      await device.close();
      await uno.stop();
    }
  }
  return figures;
}

async function measure(
  uno: VirtualUno,
  layer: Layer,
  { baudRate, ledCount }: (typeof CASES)[number],
  duration: number,
): Promise<AdalightFigures> {
  await feed(layer, ledCount, WARM_UP);
  const memoryBefore = memoryInUse();
  // Collecting stops this thread, which must not count as lag.
  await feed(layer, ledCount, 1000);

  const ages: number[] = [];
  const record = ({ pixels }: StripFrame): void => {
    ages.push(performance.now() - pixels.readDoubleBE());
  };
  const simulatedStart = (await uno.inspect()).now;
  const start = performance.now();
  uno.on('frame', record);
  const fedCount = await feed(layer, ledCount, duration);
  uno.off('frame', record);
  const elapsed = performance.now() - start;
  const simulatedEnd = (await uno.inspect()).now;

  const frameTime = wireTime(frameLength({ protocol: 'awa' }, ledCount), baudRate);
  ages.sort((a, b) => a - b);
  return {
    baudRate,
    ledCount,
    fedPerSecond: (1000 * fedCount) / elapsed,
    shownPerSecond: (1000 * ages.length) / elapsed,
    shareOfWire: (ages.length * frameTime) / elapsed,
    medianLag: ages[ages.length >> 1] / frameTime,
    worstLag: ages[ages.length - 1] / frameTime,
    memoryGrowthKiB: (memoryInUse() - memoryBefore) / 1024,
    simulatorSpeed: (simulatedEnd - simulatedStart) / elapsed,
  };
}

/** One frame for each millisecond, whose first bytes are the time. Gives how many. */
async function feed(layer: Layer, ledCount: number, duration: number): Promise<number> {
  const start = performance.now();
  let count = 0;
  while (count < duration) {
    await sleep(1);
    for (; count < performance.now() - start; count++) {
      const pixels = Buffer.alloc(3 * ledCount, count);
      pixels.writeDoubleBE(performance.now());
      layer.apply({ kind: 'frame', frame: frameOf(pixels) });
    }
  }
  return count;
}

function memoryInUse(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // Buffers are freed one collection after their owners.
  collect();
  collect();
  const heap = getHeapStatistics();
  return heap.used_heap_size + heap.external_memory;
}

export async function adalightTable(): Promise<string> {
  const rows = (await benchAdalight()).map((figures) =>
    [
      figures.ledCount,
      figures.baudRate,
      figures.fedPerSecond.toFixed(0),
      `${figures.shownPerSecond.toFixed(1)} (${(100 * figures.shareOfWire).toFixed(0)}%)`,
      `${figures.medianLag.toFixed(2)}, ${figures.worstLag.toFixed(2)}`,
      `${figures.memoryGrowthKiB.toFixed(0)} KiB`,
      figures.simulatorSpeed.toFixed(2),
    ].join(' | '),
  );
  return [
    'LEDs | Baud | Fed a second | Shown a second | Lag in frames: median, worst | Memory growth | Simulator speed',
    '--- | --- | --- | --- | --- | --- | ---',
    ...rows,
  ]
    .map((row) => `| ${row} |`)
    .join('\n');
}
