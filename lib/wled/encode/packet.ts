import { allocateBytes } from '../../base/bytes';

/** What a packet of a split frame holds: 480 RGB or 360 RGBW LEDs. */
export const BYTES_PER_PART = 1440;

/** A new datagram with the data in place. The caller writes every byte of header and trailer. */
export function packetAround(data: Uint8Array, header: number, trailer = 0): Buffer {
  const packet = allocateBytes(header + data.length + trailer);
  packet.set(data, header);
  return packet;
}

/** Cuts data into parts of at most `size` bytes, and makes a datagram of each. */
export function inParts(
  data: Uint8Array,
  size: number,
  encode: (part: Uint8Array, offset: number) => Buffer,
): Buffer[] {
  const packets: Buffer[] = [];
  for (let offset = 0; offset < data.length; offset += size) {
    packets.push(encode(data.subarray(offset, offset + size), offset));
  }
  return packets;
}

export function checkLength(protocol: string, pixels: Uint8Array, mostBytes: number): void {
  if (pixels.length <= mostBytes) return;
  throw new RangeError(`${protocol} carries ${mostBytes} bytes of pixels, not ${pixels.length}.`);
}
