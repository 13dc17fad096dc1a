/** The bundled Pico image's refresh rate, work, intake and dithering, in simulated time. */
import { createHash } from 'node:crypto';
import { deepFrame, picoWith } from '../sim/pico/host';
import type { Pico } from '../sim/pico/pico';
import { STRANDS, type Refresh } from '../sim/pico/pins';
import { ask, awaFrame, COMMAND } from '../sim/uno/host';
import { mean } from './report';

/** In simulated milliseconds. */
const DURATION = 1000;
const FRAME_INTERVAL = 40;
/** The exception number of the interrupt that blends, dithers and feeds the pins. */
const REFRESH_INTERRUPT = 16 + 11;
const DITHER_BITS_OFFSET = 43;

const noise = (length: number, seed: number): Buffer =>
  createHash('shake128', { outputLength: length }).update(String(seed)).digest();

const deepNoise = (leds: number, seed: number): Uint16Array =>
  new Uint16Array(Uint8Array.from(noise(leds * 6, seed)).buffer);

const board = (length: number, blend: boolean): Pico =>
  picoWith({ strands: Array<number>(STRANDS).fill(length), blend });

const pixelsOf = (refresh: Refresh): Buffer =>
  Buffer.concat(refresh.flatMap((frame) => frame?.pixels ?? []));

function perSecond(refreshes: Refresh[]): number {
  const starts = refreshes.map(([frame]) => frame?.start ?? NaN);
  return ((starts.length - 1) * 1000) / (starts[starts.length - 1] - starts[0]);
}

/** While 16-bit frames keep coming, so that it never stops blending. */
function measureRefresh(length: number): { rate: number; cyclesPerLed: number; bits: number } {
  const pico = board(length, true);
  for (let time = 0; time < DURATION; time += FRAME_INTERVAL) {
    pico.send(deepFrame(deepNoise(STRANDS * length, time)));
    pico.run(FRAME_INTERVAL);
  }
  const count = pico.refreshes.length;
  pico.runUntil(() => pico.refreshes.length > count, 0.05);
  return {
    rate: perSecond(pico.refreshes),
    cyclesPerLed: (pico.chip?.cycles[REFRESH_INTERRUPT] ?? NaN) / (count + 1) / (STRANDS * length),
    bits: ask(pico, COMMAND.identify).results[DITHER_BITS_OFFSET],
  };
}

/** Frames are sent back to back. Every refresh must be one of them. */
function measureIntake(length: number, isDeep: boolean): { takenIn: number; shown: number } {
  const pico = board(length, false);
  const leds = STRANDS * length;
  const sent = Array.from({ length: 200_000 / leds }, (_, index) => noise(leds * 3, index));
  const start = pico.now;
  for (const pixels of sent) {
    pico.send(isDeep ? deepFrame(Array.from(pixels, (value) => value * 257)) : awaFrame(pixels));
  }
  pico.drain();
  const takenIn = (sent.length * 1000) / (pico.now - start);

  const { results } = ask(pico, COMMAND.counters);
  const isRight = (refresh: Refresh): boolean => {
    const shown = pixelsOf(refresh);
    return sent.some((pixels) => pixels.equals(shown));
  };
  const counted = results.readUInt32BE(4) + results.readUInt32BE(8);
  if (counted !== sent.length || !pico.refreshes.every(isRight)) throw new Error('A wrong frame');
  return { takenIn, shown: perSecond(pico.refreshes) };
}

/** The worst distance of a random level from its mean on the pin, in 8-bit steps. */
function measureDither(length: number): number {
  const pico = board(length, false);
  const values = deepNoise(STRANDS * length, 0);
  pico.send(deepFrame(values));
  pico.runUntil(() => pico.refreshes.length > 0);
  const bits = ask(pico, COMMAND.identify).results[DITHER_BITS_OFFSET];
  const turns = 4 << bits;
  pico.runUntil(() => pico.refreshes.length >= turns);
  const shown = pico.refreshes.slice(0, turns).map(pixelsOf);
  const errors = Array.from(values, (value, at) =>
    Math.abs(mean(shown.map((pixels) => pixels[at])) - value / 257),
  );
  return Math.max(...errors);
}

/** The whole table, in Markdown. */
export function picoTable(): string {
  const lines = [
    '| LEDs | Refreshes | Wire limit | Cycles per LED | Dither bits | Worst mean | AWA in | AWA shown | 16-bit in |',
    '| --- | --- | --- | --- | --- | --- | --- | --- | --- |',
  ];
  for (const length of [100, 250, 500]) {
    const { rate, cyclesPerLed, bits } = measureRefresh(length);
    const awa = measureIntake(length, false);
    const figures = [
      `8 × ${length}`,
      rate.toFixed(1),
      (1e6 / (30 * length + 300)).toFixed(1),
      cyclesPerLed.toFixed(0),
      bits,
      measureDither(length).toFixed(4),
      ...[awa.takenIn, awa.shown, measureIntake(length, true).takenIn].map((n) => n.toFixed(0)),
    ];
    lines.push(`| ${figures.join(' | ')} |`);
  }
  return lines.join('\n');
}
