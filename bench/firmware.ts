/** Correct WS2812 frames per simulated second on the virtual Uno, with the bundled image. */
import { createHash } from 'node:crypto';
import { adaFrame, ask, awaFrame, COMMAND, eepromWith, START_TIME } from '../sim/uno/host';
import { Uno } from '../sim/uno/uno';

const SIMULATED_SECONDS = 5;

export interface Load {
  leds: number;
  baud: number;
  protocol: 'Ada' | 'AWA';
  /** Paced by the board's own figures, or else back to back. */
  paced: boolean;
}

export interface Throughput extends Load {
  /** Both in frames per simulated second. */
  wireLimit: number;
  correct: number;
  sent: number;
  skipped: number;
  /** Frames on the pin that were not sent, or not in that order. */
  wrong: number;
}

/** Sends distinct random frames, and compares them with what the data pin carries. */
export function measureThroughput(load: Load, seconds = SIMULATED_SECONDS): Throughput {
  const { leds, baud } = load;
  const uno = new Uno({ eeprom: eepromWith({ ledCount: leds, baud }), baud });
  uno.run(START_TIME);
  const identity = ask(uno, COMMAND.identify).results;
  const boardTime = (identity.readUInt16BE(14) + identity[16] * leds) / 1000;

  const encode = load.protocol === 'Ada' ? adaFrame : awaFrame;
  const wireTime = (encode(Buffer.alloc(leds * 3)).length * 10 * 1000) / baud;
  const period = load.paced ? Math.max(wireTime, boardTime) : wireTime;
  const sent = Array.from({ length: Math.ceil((seconds * 1000) / period) }, (_, index) =>
    createHash('shake128', { outputLength: leds * 3 })
      .update(String(index))
      .digest(),
  );
  const start = uno.now;
  sent.forEach((pixels, index) => uno.send(encode(pixels), start + index * period));
  uno.drain(3 * boardTime);

  let next = 0;
  const shownAt = uno.frames.flatMap(({ pixels, end }) => {
    const index = sent.findIndex((candidate, at) => at >= next && candidate.equals(pixels));
    next = Math.max(next, index + 1);
    return index < 0 ? [] : [end];
  });
  return {
    ...load,
    wireLimit: 1000 / wireTime,
    correct: ((shownAt.length - 1) * 1000) / (shownAt[shownAt.length - 1] - shownAt[0]),
    sent: sent.length,
    skipped: sent.length - shownAt.length,
    wrong: uno.frames.length - shownAt.length,
  };
}

const LINKS = [
  { baud: 115_200, paced: false },
  { baud: 500_000, paced: false },
  { baud: 1_000_000, paced: true },
  { baud: 1_000_000, paced: false },
];

/** The whole table, in Markdown. */
export function firmwareTable(seconds = SIMULATED_SECONDS): string {
  const lines = [
    '| LEDs | Baud | Sent | Wire limit (Ada) | Ada | AWA | Wrong frames |',
    '| --- | --- | --- | --- | --- | --- | --- |',
  ];
  const rate = ({ correct, wireLimit }: Throughput): string =>
    `${correct.toFixed(1)} (${((100 * correct) / wireLimit).toFixed(0)}%)`;
  for (const leds of [100, 300, 500]) {
    for (const link of LINKS) {
      const ada = measureThroughput({ leds, ...link, protocol: 'Ada' }, seconds);
      const awa = measureThroughput({ leds, ...link, protocol: 'AWA' }, seconds);
      const pace = link.paced ? 'paced' : 'back to back';
      const figures = [ada.wireLimit.toFixed(1), rate(ada), rate(awa), ada.wrong + awa.wrong];
      lines.push(`| ${[leds, link.baud, pace, ...figures].join(' | ')} |`);
    }
  }
  return lines.join('\n');
}
