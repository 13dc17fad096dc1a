/**
 * WLED's own packet types.
 *
 * | Type   | Byte 0 | Byte 1  | Then                           |
 * | ------ | ------ | ------- | ------------------------------ |
 * | WARLS  | 1      | timeout | index, R, G, B for each LED    |
 * | DRGB   | 2      | timeout | RGB from LED 0                 |
 * | DRGBW  | 3      | timeout | RGBW from LED 0                |
 * | DNRGB  | 4      | timeout | first LED (16 bits, BE), RGB   |
 * | DNRGBW | 5      | timeout | first LED (16 bits, BE), RGBW  |
 *
 * The timeout is in seconds; 0 ends the stream and 255 never does.
 */
import type { Channels } from '../../frame/frame';
import { PROTOCOLS } from '../protocols';
import { BYTES_PER_PART, checkLength, inParts, packetAround } from './packet';

export const PACKET_TYPE = { warls: 1, drgb: 2, drgbw: 3, dnrgb: 4, dnrgbw: 5 } as const;

/** With `previous`, only the LEDs that differ from it. */
export function encodeWarls(rgb: Uint8Array, timeout: number, previous?: Uint8Array): Buffer {
  checkLength('WARLS', rgb, PROTOCOLS.warls.maxLeds * 3);
  const packet = Buffer.allocUnsafe(2 + Math.ceil(rgb.length / 3) * 4);
  let end = 2;
  for (let at = 0; at < rgb.length; at += 3) {
    const red = rgb[at];
    const green = rgb[at + 1];
    const blue = rgb[at + 2];
    if (previous?.[at] === red && previous[at + 1] === green && previous[at + 2] === blue) continue;
    packet[end++] = at / 3;
    packet[end++] = red;
    packet[end++] = green;
    packet[end++] = blue;
  }
  // An empty WARLS packet can crash WLED 0.14.0; an empty DRGB one keeps the stream alive as well.
  packet[0] = end > 2 ? PACKET_TYPE.warls : PACKET_TYPE.drgb;
  packet[1] = timeout;
  return packet.subarray(0, end);
}

export function encodeDrgb(rgb: Uint8Array, timeout: number): Buffer {
  checkLength('DRGB', rgb, PROTOCOLS.drgb.maxLeds * 3);
  const packet = packetAround(rgb, 2);
  packet[0] = PACKET_TYPE.drgb;
  packet[1] = timeout;
  return packet;
}

export function encodeDrgbw(rgbw: Uint8Array, timeout: number): Buffer {
  checkLength('DRGBW', rgbw, PROTOCOLS.drgbw.maxLeds * 4);
  const packet = paddedIfLone(rgbw, 2, 4);
  packet[0] = PACKET_TYPE.drgbw;
  packet[1] = timeout;
  return packet;
}

export function encodeDnrgb(rgb: Uint8Array, timeout: number): Buffer[] {
  return encodeIndexed(PACKET_TYPE.dnrgb, rgb, 3, timeout);
}

export function encodeDnrgbw(rgbw: Uint8Array, timeout: number): Buffer[] {
  return encodeIndexed(PACKET_TYPE.dnrgbw, rgbw, 4, timeout);
}

/** Ends a stream of any protocol, so that WLED's own effect resumes. */
export function encodeExit(): Buffer {
  return Buffer.of(PACKET_TYPE.drgb, 0);
}

function encodeIndexed(
  type: number,
  pixels: Uint8Array,
  channels: Channels,
  timeout: number,
): Buffer[] {
  return inParts(pixels, BYTES_PER_PART, (part, offset) => {
    const packet = paddedIfLone(part, 4, channels);
    packet[0] = type;
    packet[1] = timeout;
    packet.writeUInt16BE(offset / channels, 2);
    return packet;
  });
}

/** Since 0.15 WLED ignores these types when they hold exactly one LED, unless a byte follows. */
function paddedIfLone(pixels: Uint8Array, header: number, channels: Channels): Buffer {
  if (pixels.length !== channels) return packetAround(pixels, header);
  return packetAround(pixels, header, 1).fill(0, header + channels);
}
