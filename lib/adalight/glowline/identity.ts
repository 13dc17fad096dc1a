import { colorOf, hexOf } from '../../color/color';
import type { ShowTime } from '../pace';
import { type BoardSettings, MOST_STRANDS, type StrandSettings } from './board-settings';
import { uint16 } from './messages';

const SETTINGS_OFFSET = 21;
const SETTINGS_LENGTH = 17;
const FEATURES_OFFSET = SETTINGS_OFFSET + SETTINGS_LENGTH;
const FEATURE = { deafWhileShowing: 1, takesLevels: 2, strands: 4 };
const SPEED_OFFSET = 39;
const STRANDS_OFFSET = 44;
const STRANDS_LENGTH = 21;
/** Any board that draws through Adafruit_NeoPixel. */
const OTHER_BOARD = 0;

/** What the firmware says of itself. */
export interface Identity {
  readonly version: string;
  readonly stripTypeBits: number;
  readonly mostLeds: number;
  readonly mostSceneLeds: number;
  readonly showTime: ShowTime;
  readonly takesLevels: boolean;
  /** What it takes in, if that does not depend on a baud rate. */
  readonly bytesPerSecond: number | undefined;
  readonly settings: BoardSettings;
}

export function parseIdentity(results: Buffer): Identity {
  // Firmware 1.0 tells no features.
  const features =
    results.at(FEATURES_OFFSET) ?? (results[4] === OTHER_BOARD ? FEATURE.deafWhileShowing : 0);
  const hasStrands = (features & FEATURE.strands) !== 0;
  if (results.length < (hasStrands ? STRANDS_OFFSET + STRANDS_LENGTH : FEATURES_OFFSET)) {
    throw new Error(`its identity has only ${results.length} bytes`);
  }
  const mostLeds = results.readUInt16BE(6);
  return {
    version: results.subarray(1, 4).join('.'),
    stripTypeBits: results[5],
    mostLeds,
    mostSceneLeds: results.readUInt16BE(8),
    showTime: {
      perFrame: results.readUInt16BE(14) / 1000,
      perLed: results[16] / 1000,
      keepsListening: !(features & FEATURE.deafWhileShowing),
      // USB makes a frame wait for as long as need be.
      queuesUpTo: hasStrands ? mostLeds : mostLeds / 2,
    },
    takesLevels: (features & FEATURE.takesLevels) !== 0,
    bytesPerSecond: hasStrands ? results.readUInt32BE(SPEED_OFFSET) : undefined,
    settings: {
      ...parseSettings(results.subarray(SETTINGS_OFFSET)),
      strands: hasStrands ? parseStrands(results.subarray(STRANDS_OFFSET)) : undefined,
    },
  };
}

function parseSettings(bytes: Buffer): BoardSettings {
  return {
    ledCount: bytes.readUInt16BE(0),
    stripType: bytes[2],
    order: bytes[3],
    baudRate: bytes.readUInt32BE(4),
    idleTimeout: bytes.readUInt16BE(8),
    idleScene: bytes[10],
    idleColor: colorOf([...bytes.subarray(11, 14)]),
    maxCurrent: bytes.readUInt16BE(14),
    flags: bytes[16],
  };
}

function parseStrands(bytes: Buffer): StrandSettings {
  return {
    lengths: Array.from({ length: MOST_STRANDS }, (_, pin) => bytes.readUInt16BE(2 * pin)),
    gammaTenths: bytes[16],
    peaks: [...bytes.subarray(17, 20)],
    flags: bytes[20],
  };
}

export function encodeSettings(settings: BoardSettings): Buffer {
  const bytes = Buffer.alloc(SETTINGS_LENGTH);
  bytes.writeUInt16BE(settings.ledCount, 0);
  bytes[2] = settings.stripType;
  bytes[3] = settings.order;
  bytes.writeUInt32BE(settings.baudRate, 4);
  bytes.writeUInt16BE(settings.idleTimeout, 8);
  bytes[10] = settings.idleScene;
  // `hexOf` mixes a white channel into the three that the board stores.
  bytes.write(hexOf(settings.idleColor).slice(1), 11, 'hex');
  bytes.writeUInt16BE(settings.maxCurrent, 14);
  bytes[16] = settings.flags;
  return settings.strands ? Buffer.concat([bytes, encodeStrands(settings.strands)]) : bytes;
}

function encodeStrands({ lengths, gammaTenths, peaks, flags }: StrandSettings): Buffer {
  return Buffer.concat([...lengths.map(uint16), Buffer.of(gammaTenths, ...peaks, flags)]);
}
