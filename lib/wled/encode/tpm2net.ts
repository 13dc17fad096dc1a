/**
 * | Byte | TPM2.NET                  |
 * | ---- | ------------------------- |
 * | 0-1  | start mark, "data"        |
 * | 2-3  | bytes in this packet (BE) |
 * | 4    | packet number, from 1     |
 * | 5    | packets in the frame      |
 * | 6-   | RGB, then the end mark    |
 */
import { LARGEST_DATAGRAM } from '../protocols';
import { checkLength, inParts, packetAround } from './packet';

export const TPM2 = { header: 6, start: 0x9c, data: 0xda, end: 0x36 } as const;

const MOST_LEDS_PER_PACKET = Math.floor((LARGEST_DATAGRAM - TPM2.header - 1) / 3);

/** WLED takes all packets of a frame to be as long as the first, so the last is padded with black. */
export function encodeTpm2Net(rgb: Uint8Array): Buffer[] {
  checkLength('TPM2.NET', rgb, 255 * MOST_LEDS_PER_PACKET * 3);
  const total = Math.ceil(rgb.length / 3 / MOST_LEDS_PER_PACKET);
  const size = Math.ceil(rgb.length / 3 / total) * 3;
  return inParts(rgb, size, (part, offset) => {
    const packet = packetAround(part, TPM2.header, size - part.length + 1);
    packet[0] = TPM2.start;
    packet[1] = TPM2.data;
    packet.writeUInt16BE(size, 2);
    packet[4] = offset / size + 1;
    packet[5] = total;
    packet.fill(0, TPM2.header + part.length);
    packet[packet.length - 1] = TPM2.end;
    return packet;
  });
}
