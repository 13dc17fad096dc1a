import { setTimeout as sleep } from 'node:timers/promises';
import { startVirtualWled, type VirtualWled } from '../../sim/wled/virtual-wled';
import { FPS, handTunedRainbow, rainbow, udpOutput, wledOutput } from '../flows';
import { type Host, withHost } from '../host';
import { mean, median, type Row } from '../report';

const STRIPS = 20;
const LEDS = 300;
const ROUNDS = 5;
const WARM_UP = 12;
const SECONDS = 12;

type Sender = (host: Host, strips: VirtualWled[]) => Promise<void>;

const glowline =
  (depth: 8 | 'auto'): Sender =>
  (host, strips) =>
    host.run(
      strips.flatMap((wled, n) => [
        ...rainbow(`out${n}`, LEDS, depth),
        ...wledOutput(`out${n}`, wled),
      ]),
    );

const SENDERS = {
  auto: glowline('auto'),
  plain: glowline(8),
  handTuned: (host, strips): Promise<void> =>
    host.run(
      strips.flatMap((wled, n) => [
        ...handTunedRainbow(`out${n}`, LEDS),
        udpOutput(`out${n}`, wled),
      ]),
    ),
  bare: (host, strips): Promise<void> =>
    host.call(
      'sendBare',
      strips[0].host,
      strips.map(({ ports }) => ports.sync),
      Buffer.alloc(2 + LEDS * 3, 2),
      FPS,
    ),
} satisfies Record<string, Sender>;

interface Figures {
  readonly cpuPerFrame: number;
  readonly meanInterval: number;
}

async function measure(send: Sender): Promise<Figures> {
  const strips = await Promise.all(
    Array.from({ length: STRIPS }, () => startVirtualWled({ ledCount: LEDS })),
  );
  const intervals: number[] = [];
  for (const wled of strips) {
    let previous = 0;
    wled.on('packet', () => {
      const now = performance.now();
      intervals.push(now - previous);
      previous = now;
    });
  }
  const figures = await withHost(async (host) => {
    await send(host, strips);
    await sleep(WARM_UP * 1000);
    intervals.length = 0;
    const cpuPerFrame = (await host.cpuDuring(SECONDS)) / intervals.length;
    if (!strips.every(({ live }) => live)) throw new Error('Not every strip got frames.');
    return {
      cpuPerFrame,
      meanInterval: mean(intervals),
    };
  });
  await Promise.all(strips.map((wled) => wled.close()));
  return figures;
}

export async function manyStrips(): Promise<Row[]> {
  const senders = Object.values(SENDERS);
  const rounds: Figures[][] = senders.map(() => []);
  // In turns, so that a slow spell of the machine falls on them all.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, send] of senders.entries()) rounds[index].push(await measure(send));
  }
  const medians = (name: keyof Figures): number[] =>
    rounds.map((all) => median(all.map((one) => one[name])));
  const [autoCpu, plainCpu, tunedCpu, floor] = medians('cpuPerFrame');
  const [interval, , tunedInterval] = medians('meanInterval');
  const error = (milliseconds: number): number => 100 * Math.abs((milliseconds * FPS) / 1000 - 1);
  const withError = (milliseconds: number): string =>
    `${milliseconds.toFixed(3)} ms, ${error(milliseconds).toFixed(2)}% off`;

  const share = (cpu: number): string =>
    `${cpu.toFixed(1)} µs: ${(cpu / tunedCpu).toFixed(2)} of hand-tuned`;

  return [
    {
      work: `CPU per frame, ${STRIPS} strips × ${LEDS} LEDs at ${FPS} fps, depth auto`,
      result: share(autoCpu),
      baseline: `hand-tuned flow: ${tunedCpu.toFixed(1)} µs`,
    },
    {
      work: 'The same at depth 8',
      result: share(plainCpu),
      baseline: `bare socket: ${share(floor)}`,
    },
    {
      work: 'Mean time between those frames',
      result: withError(interval),
      baseline: withError(tunedInterval),
    },
  ];
}
