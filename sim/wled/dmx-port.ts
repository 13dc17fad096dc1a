import type { Chip, LiveMode } from './chip';
import type { Receiver } from './sync-port';

interface Universe {
  readonly mode: LiveMode;
  readonly number: number;
  readonly sequence: number;
  readonly channels: Buffer;
}

const MOST_UNIVERSES = { esp8266: 9, esp32: 12, ethernet: 20 };

/** One listener takes E1.31 and Art-Net, and tells them apart by content. */
export function dmxReceiver(chip: Chip): Receiver {
  const { quirks, settings } = chip.hardware;
  const sequences = new Map<number, number>();
  return (packet, sender): void => {
    const universe = readE131(packet) ?? (quirks.artNet ? readArtNet(packet) : undefined);
    if (!universe) return;
    if (quirks.e131Priority && universe.mode === 'E1.31' && packet[108] < settings.e131Priority)
      return;
    const index = universe.number - settings.universe;
    if (index < 0 || index >= MOST_UNIVERSES[settings.board]) return;

    const { sequence, channels } = universe;
    const previous = sequences.get(index) ?? 0;
    if (settings.skipOutOfSequence && sequence < previous && sequence > 20 && previous < 250)
      return;
    sequences.set(index, sequence);

    if (settings.dmxMode < 4 || settings.dmxMode > 6 || !chip.lock(universe.mode, sender)) return;
    const size = settings.dmxMode === 6 ? 4 : 3;
    const dimmers = settings.dmxMode === 5 ? 1 : 0;
    const skipped = settings.dmxAddress - 1 + dimmers;
    if (index === 0) {
      if (dimmers) chip.master.dim(channels[skipped - 1]);
      chip.paint(0, channels.subarray(skipped), size);
    } else {
      const first = Math.floor((512 - skipped) / size) + (index - 1) * Math.floor(512 / size);
      chip.paint(first, channels, size);
    }
    chip.showSoon();
  };
}

function readE131(packet: Buffer): Universe | undefined {
  const valid =
    packet.length >= 126 &&
    packet.toString('latin1', 4, 16) === 'ASC-E1.17\0\0\0' &&
    packet.readUInt32BE(18) === 4 &&
    packet.readUInt32BE(40) === 2 &&
    (packet[112] & 0x80) === 0 &&
    packet[117] === 2 &&
    packet[125] === 0;
  if (!valid) return undefined;
  const channels = packet.subarray(126, 125 + Math.min(packet.readUInt16BE(123), 513));
  return { mode: 'E1.31', number: packet.readUInt16BE(113), sequence: packet[111], channels };
}

function readArtNet(packet: Buffer): Universe | undefined {
  if (packet.length < 18 || packet.toString('latin1', 0, 10) !== 'Art-Net\0\0\x50')
    return undefined;
  const channels = packet.subarray(18, 18 + Math.min(packet.readUInt16BE(16), 512));
  return { mode: 'Art-Net', number: packet.readUInt16LE(14), sequence: packet[12], channels };
}
