/** The host's side of docs/firmware-protocol.md, for setting up and questioning a stepped board. */
import type { StripType } from './strip';
import { Uno } from './uno';

export const COMMAND = {
  identify: 1,
  counters: 2,
  setSettings: 3,
  writeScene: 4,
  commitScene: 5,
  idleNow: 6,
  hold: 7,
};
const STRIP_TYPES: StripType[] = ['ws2812', 'sk6812', 'ws2801', 'apa102'];
const ORDERS = ['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR'];
const IDLE_SCENES = ['off', 'color', 'stored'];
const REPLY_PATIENCE = 400;
/** Ample time for the firmware to start listening, in milliseconds. */
export const START_TIME = 20;

const BLANK_SETTINGS = {
  ledCount: 0,
  strip: 'ws2812' as StripType,
  order: 'GRB',
  baud: 115_200,
  idleTimeout: 15,
  idleScene: 'off' as 'off' | 'color' | 'stored',
  idleColor: [255, 147, 41],
  maxCurrent: 0,
  wiringTest: false,
};
export type BoardSettings = typeof BLANK_SETTINGS;

export const uint16 = (value: number): number[] => [(value >> 8) & 0xff, value & 0xff];

export function crc16(bytes: Iterable<number>): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

function header(magic: string, pixels: Uint8Array): Buffer {
  const [high, low] = uint16(pixels.length / 3 - 1);
  return Buffer.from([...Buffer.from(magic), high, low, high ^ low ^ 0x55]);
}

export function adaFrame(pixels: Uint8Array): Buffer {
  return Buffer.concat([header('Ada', pixels), pixels]);
}

/** `calibration` is the white limit, then red, green and blue. */
export function awaFrame(pixels: Uint8Array, calibration?: number[]): Buffer {
  const body = Buffer.concat([pixels, Buffer.from(calibration ?? [])]);
  let [first, second, third] = [0, 0, 0];
  body.forEach((byte, index) => {
    first = (first + byte) % 255;
    second = (second + first) % 255;
    third = (third + (byte ^ (index % 256))) % 255;
  });
  const checksum = Buffer.from([first, second, third === 0x41 ? 0xaa : third]);
  return Buffer.concat([header(calibration ? 'AwA' : 'Awa', pixels), body, checksum]);
}

export function commandLine(code: number, args: Iterable<number> = []): string {
  const bytes = [code, ...args];
  return `#${Buffer.from([...bytes, ...uint16(crc16(bytes))]).toString('hex')}\n`;
}

export function settingsBytes(changes: Partial<BoardSettings>): number[] {
  const settings = { ...BLANK_SETTINGS, ...changes };
  return [
    ...uint16(settings.ledCount),
    STRIP_TYPES.indexOf(settings.strip),
    ORDERS.indexOf(settings.order),
    ...uint16(settings.baud >> 16),
    ...uint16(settings.baud),
    ...uint16(settings.idleTimeout),
    IDLE_SCENES.indexOf(settings.idleScene),
    ...settings.idleColor,
    ...uint16(settings.maxCurrent),
    Number(settings.wiringTest),
  ];
}

/** An Uno, or another board that moves only when it is run. */
export type SteppedBoard = Pick<Uno, 'send' | 'read' | 'run' | 'drain'>;

export interface Reply {
  status: number;
  results: Buffer;
}

/** Sends a command, and runs the board until it has replied. */
export function ask(board: SteppedBoard, code: number, args: Iterable<number> = []): Reply {
  board.read();
  board.send(commandLine(code, args));
  board.drain();
  let heard = '';
  for (let waited = 0; waited < REPLY_PATIENCE; waited++) {
    board.run(1);
    heard += board.read().toString('latin1');
    const reply = Buffer.from(/#([0-9a-f]+)\n/.exec(heard)?.[1] ?? '', 'hex');
    if (reply[0] === (code | 0x80) && crc16(reply) === 0) {
      return { status: reply[1], results: reply.subarray(2, -2) };
    }
  }
  throw new Error(`No reply to command ${code}; the board sent ${JSON.stringify(heard)}`);
}

function order(board: SteppedBoard, code: number, args: Iterable<number>): void {
  const { status } = ask(board, code, args);
  if (status !== 0) throw new Error(`Command ${code} ended with status ${status}`);
}

/** Settings that are left out become those of a blank board. */
export function configure(board: SteppedBoard, settings: Partial<BoardSettings>): void {
  order(board, COMMAND.setSettings, settingsBytes(settings));
}

export function storeScene(board: SteppedBoard, pixels: Uint8Array): void {
  for (let led = 0; led * 3 < pixels.length; led += 16) {
    order(board, COMMAND.writeScene, [...uint16(led), ...pixels.subarray(led * 3, (led + 16) * 3)]);
  }
  order(board, COMMAND.commitScene, [...uint16(pixels.length / 3), ...uint16(crc16(pixels))]);
}

/** The EEPROM of a board that was given these settings. */
export function eepromWith(settings: Partial<BoardSettings>): Uint8Array {
  const uno = new Uno();
  uno.run(START_TIME);
  configure(uno, settings);
  return uno.eeprom.memory;
}
