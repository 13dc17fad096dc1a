// The firmware's commands and replies, as docs/firmware-protocol.md gives them.

export const COMMANDS = {
  identify: 1,
  counters: 2,
  setSettings: 3,
  writeScene: 4,
  commitScene: 5,
  idleNow: 6,
  hold: 7,
  bootLoader: 8,
} as const;
export type Command = keyof typeof COMMANDS;

const REPLY_FLAG = 0x80;
const CRC_LENGTH = 2;
const REPLY_LINE = /#((?:[0-9a-f]{2}){4,})\r?$/;

export interface Reply {
  readonly code: number;
  /** 0 is success. */
  readonly status: number;
  readonly results: Buffer;
}

/** CRC-16/CCITT-FALSE. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

export function uint16(value: number): Buffer {
  return Buffer.of(value >> 8, value);
}

export function encodeCommand(command: Command, args: Uint8Array = Buffer.of()): Buffer {
  const body = Buffer.concat([Buffer.of(COMMANDS[command]), args]);
  return Buffer.from(`#${body.toString('hex')}${uint16(crc16(body)).toString('hex')}\n`);
}

/** Rubbish before the `#` is passed over: a greeting at another baud rate has no line end. */
export function parseReply(line: string): Reply | undefined {
  const hex = REPLY_LINE.exec(line)?.[1];
  if (hex === undefined) return undefined;
  const bytes = Buffer.from(hex, 'hex');
  const body = bytes.subarray(0, -CRC_LENGTH);
  if (crc16(body) !== bytes.readUInt16BE(body.length) || !(body[0] & REPLY_FLAG)) return undefined;
  return { code: body[0] - REPLY_FLAG, status: body[1], results: body.subarray(2) };
}
