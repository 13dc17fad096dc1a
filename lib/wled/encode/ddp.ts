/**
 * | Byte | DDP                                               |
 * | ---- | ------------------------------------------------- |
 * | 0    | flags: version 1, and push on a frame's last part |
 * | 1    | sequence, 1 to 15; 0 for none                     |
 * | 2    | data type                                         |
 * | 3    | destination: the display                          |
 * | 4-7  | offset in bytes (BE)                              |
 * | 8-9  | length in bytes (BE)                              |
 */
import type { Channels } from '../../frame/frame';
import { BYTES_PER_PART, inParts, packetAround } from './packet';

export const DDP = {
  header: 10,
  version1: 0x40,
  push: 0x01,
  rgb: 0x0b,
  rgbw: 0x1b,
  display: 1,
} as const;

/** A `frameNumber` of null leaves the packets unnumbered. */
export function encodeDdp(
  pixels: Uint8Array,
  channels: Channels,
  frameNumber: number | null = 0,
): Buffer[] {
  return inParts(pixels, BYTES_PER_PART, (part, offset) => {
    const packet = packetAround(part, DDP.header);
    packet[0] = DDP.version1 | (offset + part.length === pixels.length ? DDP.push : 0);
    // One number for the whole frame: counted by packet, WLED takes parts of long frames for late.
    packet[1] = frameNumber === null ? 0 : (frameNumber % 15) + 1;
    packet[2] = channels === 4 ? DDP.rgbw : DDP.rgb;
    packet[3] = DDP.display;
    packet.writeUInt32BE(offset, 4);
    packet.writeUInt16BE(part.length, 8);
    return packet;
  });
}
