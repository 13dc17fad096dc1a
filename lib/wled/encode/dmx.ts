import type { Channels } from '../../frame/frame';
import { packetAround } from './packet';

/** Where a strip lies in DMX space. No pixel spans two universes. */
export interface DmxPatch {
  readonly channels: Channels;
  /** The first universe; the others follow it. */
  readonly universe: number;
  /** The first channel of the first universe, from 1. */
  readonly address?: number;
  /** The value of a master dimmer channel that comes before the pixels, if there is one. */
  readonly dimmer?: number;
  /** E1.31 only. */
  readonly priority?: number;
}

export const USUAL_PRIORITY = 100;
const UNIVERSE_SIZE = 512;
const E131_HEADER = 126;
const ART_NET_HEADER = 18;

/** How many LEDs fit into so many universes. */
export function dmxCapacity(patch: DmxPatch, universes: number): number {
  const inFirst = Math.floor((UNIVERSE_SIZE - leadOf(patch)) / patch.channels);
  return inFirst + (universes - 1) * Math.floor(UNIVERSE_SIZE / patch.channels);
}

/**
 * | Byte    | E1.31 (sACN)                                                               |
 * | ------- | -------------------------------------------------------------------------- |
 * | 0-37    | root layer: preamble, "ASC-E1.17", length, vector 4, 16-byte sender id      |
 * | 38-114  | framing: length, vector 2, name, priority, sync, sequence, options, universe |
 * | 115-125 | DMP: length, vector 2, addressing, channel count + 1, start code 0          |
 */
export function encodeE131(
  pixels: Uint8Array,
  patch: DmxPatch,
  senderId: Uint8Array,
  frameNumber = 0,
): Buffer[] {
  const header = Buffer.alloc(E131_HEADER);
  header.writeUInt16BE(0x10, 0);
  header.write('ASC-E1.17', 4);
  header.writeUInt32BE(4, 18);
  header.set(senderId.subarray(0, 16), 22);
  header.writeUInt32BE(2, 40);
  header.write('Glowline', 44);
  header[108] = patch.priority ?? USUAL_PRIORITY;
  header[111] = frameNumber % 256;
  header.set([2, 0xa1, 0, 0, 0, 1], 117);
  return universesOf(pixels, patch).map((channels, index) => {
    const packet = packetAround(channels, E131_HEADER);
    packet.set(header);
    for (const layer of [16, 38, 115]) packet.writeUInt16BE(0x7000 + packet.length - layer, layer);
    packet.writeUInt16BE(patch.universe + index, 113);
    packet.writeUInt16BE(channels.length + 1, 123);
    return packet;
  });
}

/**
 * | Byte  | Art-Net                                     |
 * | ----- | ------------------------------------------- |
 * | 0-11  | "Art-Net", opcode 0x5000 (LE), version 14   |
 * | 12-13 | sequence (1 to 255), physical port          |
 * | 14-15 | universe (LE)                               |
 * | 16-17 | channel count (BE), which must be even      |
 */
export function encodeArtNet(pixels: Uint8Array, patch: DmxPatch, frameNumber = 0): Buffer[] {
  return universesOf(pixels, patch).map((channels, index) => {
    const packet = packetAround(channels, ART_NET_HEADER, channels.length % 2);
    packet.write('Art-Net\0\x00\x50\x00\x0e', 'latin1');
    packet[12] = (frameNumber % 255) + 1;
    packet[13] = 0;
    packet.writeUInt16LE(patch.universe + index, 14);
    packet.writeUInt16BE(packet.length - ART_NET_HEADER, 16);
    return packet.fill(0, ART_NET_HEADER + channels.length);
  });
}

/** The channels before the first pixel. */
function leadOf({ address = 1, dimmer }: DmxPatch): number {
  return address - 1 + (dimmer === undefined ? 0 : 1);
}

function universesOf(pixels: Uint8Array, patch: DmxPatch): Uint8Array[] {
  const lead = leadOf(patch);
  const inFirst = dmxCapacity(patch, 1) * patch.channels;
  const first = packetAround(pixels.subarray(0, inFirst), lead).fill(0, 0, lead);
  if (patch.dimmer !== undefined) first[lead - 1] = patch.dimmer;
  const universes: Uint8Array[] = [first];
  const size = UNIVERSE_SIZE - (UNIVERSE_SIZE % patch.channels);
  for (let offset = inFirst; offset < pixels.length; offset += size) {
    universes.push(pixels.subarray(offset, offset + size));
  }
  return universes;
}
