import { type Channels, MAX_LEDS } from '../../frame/frame';
import { DDP } from '../encode/ddp';
import { PACKET_TYPE } from '../encode/realtime';
import { TPM2 } from '../encode/tpm2net';
import type { InputSettings } from './settings';

/** Pixel bytes, and where in the frame they belong. `offset` is in bytes. */
export interface Run {
  readonly channels: Channels;
  readonly offset: number;
  readonly data: Buffer;
}

/** Pixels, by the way in which their protocol makes a frame of them. */
export type Piece =
  | ({ readonly kind: 'whole' | 'span' } & Run)
  | ({ readonly kind: 'ddp'; readonly push: boolean } & Run)
  | { readonly kind: 'warls'; readonly entries: Buffer }
  | {
      readonly kind: 'tpm2';
      readonly number: number;
      readonly total: number;
      readonly data: Buffer;
    }
  | { readonly kind: 'keep-alive' };

export type Packet =
  /** `timeout` is the sender's, in milliseconds. */
  | { readonly kind: 'piece'; readonly piece: Piece; readonly timeout?: number }
  /** `other` is sound traffic that holds no pixels, such as the sync messages of real WLEDs. */
  | { readonly kind: 'exit' | 'other' | 'malformed' };

const MALFORMED = { kind: 'malformed' } as const;
const OTHER = { kind: 'other' } as const;
const NOTIFIER = 0;
const SHORTEST_NOTIFIER = 12;
const NO_TIMEOUT = 255;
const TPM2_POLL = 0xaa;
const DDP_VERSION_BITS = 0xc0;
const DDP_TIMECODE = 0x10;
const DDP_QUERY_OR_REPLY = 0x06;
const DDP_TYPE_BITS = 0x38;
/** Control, configuration and status. */
const DDP_NOT_A_DISPLAY = [246, 250, 251];

/** Never throws, and copies nothing. */
export function decode(
  datagram: Buffer,
  { protocol, rgbw }: Pick<InputSettings, 'protocol' | 'rgbw'>,
): Packet {
  if (protocol === 'raw') return decodeRaw(datagram, rgbw ? 4 : 3);
  if (protocol === 'ddp') return decodeDdp(datagram);
  if (datagram.length < 2) return MALFORMED;
  const type = datagram[0];
  if (type === TPM2.start) return decodeTpm2(datagram);
  if (type >= PACKET_TYPE.warls && type <= PACKET_TYPE.dnrgbw) return decodeRealtime(datagram);
  return type === NOTIFIER && datagram.length >= SHORTEST_NOTIFIER ? OTHER : MALFORMED;
}

/** DDP's version bits are in no first byte of WLED's own packets, so one port can take both. */
export function protocolOf(datagram: Buffer): 'ddp' | 'wled' {
  return (datagram[0] & DDP_VERSION_BITS) === DDP.version1 ? 'ddp' : 'wled';
}

function decodeRaw(data: Buffer, channels: Channels): Packet {
  if (data.length === 0 || data.length % channels !== 0) return MALFORMED;
  return { kind: 'piece', piece: { kind: 'whole', channels, offset: 0, data } };
}

function decodeRealtime(datagram: Buffer): Packet {
  const seconds = datagram[1];
  if (seconds === 0) return { kind: 'exit' };
  const piece = realtimePiece(datagram);
  const timeout = seconds === NO_TIMEOUT ? Infinity : seconds * 1000;
  return piece ? { kind: 'piece', piece, timeout } : MALFORMED;
}

function realtimePiece(datagram: Buffer): Piece | undefined {
  const type = datagram[0];
  const indexed = type >= PACKET_TYPE.dnrgb;
  const header = indexed ? 4 : 2;
  if (datagram.length === 2 || datagram.length === header) return { kind: 'keep-alive' };
  const body = datagram.subarray(header);
  if (type === PACKET_TYPE.warls) {
    return body.length % 4 === 0 ? { kind: 'warls', entries: body } : undefined;
  }
  const channels = type === PACKET_TYPE.drgbw || type === PACKET_TYPE.dnrgbw ? 4 : 3;
  // Senders add a zero byte, lest WLED ignore a packet with one LED.
  const data = body.length % channels === 1 && body.at(-1) === 0 ? body.subarray(0, -1) : body;
  if (data.length === 0 || data.length % channels !== 0) return undefined;
  const offset = indexed ? datagram.readUInt16BE(2) * channels : 0;
  const piece = { kind: indexed ? 'span' : 'whole', channels, offset, data } as const;
  return isWithinLimit(piece) ? piece : undefined;
}

function decodeTpm2(datagram: Buffer): Packet {
  if (datagram[1] === TPM2_POLL) return OTHER;
  if (datagram[1] !== TPM2.data || datagram.length < TPM2.header) return MALFORMED;
  const size = datagram.readUInt16BE(2);
  const data = datagram.subarray(TPM2.header, TPM2.header + size);
  const [number, total] = [datagram[4], datagram[5]];
  const trailer = datagram.length - TPM2.header - size;
  if (size === 0 || trailer < 0 || trailer > 1 || number === 0 || number > total) return MALFORMED;
  // No packet is larger than its share of the longest frame, give or take the last one's padding.
  if (size * Math.max(total - 1, 1) > MAX_LEDS * 3) return MALFORMED;
  return { kind: 'piece', piece: { kind: 'tpm2', number, total, data } };
}

function decodeDdp(datagram: Buffer): Packet {
  const flags = datagram[0];
  if (datagram.length < DDP.header || (flags & DDP_VERSION_BITS) !== DDP.version1) return MALFORMED;
  if (flags & DDP_QUERY_OR_REPLY || DDP_NOT_A_DISPLAY.includes(datagram[3])) return OTHER;
  const start = DDP.header + (flags & DDP_TIMECODE ? 4 : 0);
  const end = start + datagram.readUInt16BE(8);
  const piece = {
    kind: 'ddp',
    channels: (datagram[2] & DDP_TYPE_BITS) === (DDP.rgbw & DDP_TYPE_BITS) ? 4 : 3,
    offset: datagram.readUInt32BE(4),
    data: datagram.subarray(start, end),
    push: (flags & DDP.push) !== 0,
  } as const;
  return end <= datagram.length && isWithinLimit(piece) ? { kind: 'piece', piece } : MALFORMED;
}

function isWithinLimit({ offset, data, channels }: Run): boolean {
  return offset + data.length <= MAX_LEDS * channels;
}
