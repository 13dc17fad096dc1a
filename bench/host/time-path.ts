import { systemClock } from '../../lib/base/clock';
import { Fields } from '../../lib/base/fields';
import { Signal } from '../../lib/base/signal';
import { frameOf } from '../../lib/frame/frame';
import { Corrector } from '../../lib/gamma/corrector';
import { savedSettings } from '../../lib/gamma/settings';
import type { Link } from '../../lib/output/link';
import { readLayerSettings, readStageSettings } from '../../lib/output/settings';
import { OutputStage } from '../../lib/output/stage';
import { encodeDdp } from '../../lib/wled/encode/ddp';
import { median } from '../report';

const LEDS_PER_ROUND = 2_000_000;
const ROUNDS = 51;

/** Nanoseconds per LED from an 8-bit frame to DDP packets, back to back and with no socket. */
export function timePath(ledCounts: readonly number[], depth: number): number[] {
  const paths = ledCounts.map((ledCount) => pathFor(ledCount, depth));
  // In turns, so that a slow spell of the machine falls on every length.
  const rounds = Array.from({ length: ROUNDS }, () => paths.map((timeRound) => timeRound()));
  return paths.map((_, index) => median(rounds.map((round) => round[index])));
}

function pathFor(ledCount: number, depth: number): () => number {
  let packets = 0;
  const link: Link = {
    changed: new Signal(),
    statusChanged: new Signal(),
    status: { level: 'active', text: '' },
    ready: true,
    ledCount,
    assumedLedCount: ledCount,
    channelsFor: () => 3,
    checkFits: () => undefined,
    paceFor: () => ({ interval: 0, slack: 0, keepAlive: Infinity }),
    send: (pixels) => void (packets += encodeDdp(pixels, 3, 0).length),
    release: () => undefined,
  };
  const defaults = new Fields({});
  const stage = new OutputStage(link, readStageSettings(defaults), systemClock(console.error));
  const layer = stage.addLayer(readLayerSettings(defaults));
  const corrector = new Corrector(savedSettings(new Fields({ depth })));
  const frame = frameOf(new Uint8Array(ledCount * 3).map((_, at) => at * 7));

  const frames = Math.ceil(LEDS_PER_ROUND / ledCount);
  return (): number => {
    packets = 0;
    const start = performance.now();
    for (let sent = 0; sent < frames; sent++) layer.apply(corrector.pass({ kind: 'frame', frame }));
    const milliseconds = performance.now() - start;
    if (packets < frames) throw new Error('Not every frame was encoded.');
    return (milliseconds * 1e6) / frames / ledCount;
  };
}
