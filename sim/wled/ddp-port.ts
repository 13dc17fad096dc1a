import type { Chip } from './chip';
import type { Receiver } from './sync-port';

const PUSH = 0x01;
const QUERY_OR_REPLY = 0x06;
const STORAGE = 0x08;
const TIMECODE = 0x10;
const OTHER_DESTINATIONS = [246, 250, 251];

export function ddpReceiver(chip: Chip): Receiver {
  const { quirks, settings } = chip.hardware;
  let pushSeen = false;
  let pushedSequence = 0;
  return (packet, sender): void => {
    if (packet.length < 10) return;
    const [flags, , type, destination] = packet;
    const push = (flags & PUSH) !== 0;
    const length = packet.readUInt16BE(8);
    const data = packet.subarray(flags & TIMECODE ? 14 : 10).subarray(0, length);
    if (quirks.checksDdpHeader) {
      if (flags & QUERY_OR_REPLY || (flags & STORAGE && !push)) return;
      if (OTHER_DESTINATIONS.includes(destination) || data.length < length) return;
    }
    const sequence = packet[1] & 0x0f;
    const age = (pushedSequence - sequence + 15) % 15;
    if (settings.skipOutOfSequence && sequence && pushedSequence && age >= 1 && age <= 4) return;

    if (chip.stream?.mode !== 'DDP') pushSeen = false;
    if (!chip.lock('DDP', sender)) return;
    const size = quirks.ddpRgbw && (type & 0b111000) === 0b011000 ? 4 : 3;
    const shift = Math.floor(settings.dmxAddress / size);
    chip.paint(Math.floor(packet.readUInt32BE(4) / size) + shift, data, size, Infinity);
    if (push) {
      pushSeen = true;
      pushedSequence = sequence || pushedSequence;
    }
    if (push || (!pushSeen && quirks.showsDdpBeforeFirstPush)) chip.showSoon();
  };
}
