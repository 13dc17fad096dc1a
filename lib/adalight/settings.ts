import { InputError } from '../base/errors';
import type { Fields } from '../base/fields';
import { type BoardWishes, readBoardWishes } from './glowline/board-settings';
import { ACCEPTED_ADDRESSES, type Address, parseAddress } from './port/address';
import { type Protocol, PROTOCOLS, type WhiteCalibration } from './protocols';

export const DEFAULT_BAUD_RATE = 115_200;
/** The rates at which our firmware finds a host by itself. */
export const GLOWLINE_BAUD_RATES = [57_600, 115_200, 230_400, 250_000, 500_000, 1_000_000];
const PARTINGS = ['idle', 'black', 'leave'] as const;
/** What the strip is left with when nothing drives it any more. */
export type Parting = (typeof PARTINGS)[number];

export const LINK_RANGES = {
  baudRate: { min: 300, max: 12_000_000, whole: true },
  bootDelay: { min: 0, max: 60 },
  whiteLimit: { min: 0, max: 100 },
  whiteShare: { min: 0, max: 255, whole: true },
} as const;

/** The longest that an Arduino's bootloader takes, in seconds. */
const DEFAULT_BOOT_DELAY = 2;

export interface LinkSettings {
  readonly address: Address;
  readonly baudRate: number;
  readonly protocol: Protocol | 'auto';
  /** How long to wait for a greeting, in milliseconds. */
  readonly bootDelay: number;
  readonly parting: Parting;
  readonly calibration: WhiteCalibration | undefined;
  readonly wishes: BoardWishes;
}

export function readLinkSettings(fields: Fields): LinkSettings {
  return {
    address: readAddress(fields),
    baudRate: fields.number('baudRate', LINK_RANGES.baudRate) ?? DEFAULT_BAUD_RATE,
    protocol: fields.choice('protocol', ['auto', ...PROTOCOLS]) ?? 'auto',
    bootDelay: (fields.number('bootDelay', LINK_RANGES.bootDelay) ?? DEFAULT_BOOT_DELAY) * 1000,
    parting: fields.choice('onClose', PARTINGS) ?? 'idle',
    calibration: readCalibration(fields),
    wishes: readBoardWishes(fields),
  };
}

export function readAddress(fields: Fields): Address {
  const address = fields.read('path', ACCEPTED_ADDRESSES, parseAddress);
  if (!address) throw new InputError(`No port is chosen. Give ${ACCEPTED_ADDRESSES}.`);
  return address;
}

function readCalibration(fields: Fields): WhiteCalibration | undefined {
  const percent = fields.number('whiteLimit', LINK_RANGES.whiteLimit);
  const shares = ['whiteRed', 'whiteGreen', 'whiteBlue'].map((name) =>
    fields.number(name, LINK_RANGES.whiteShare),
  );
  if ([percent, ...shares].every((value) => value === undefined)) return undefined;
  const [red = 255, green = 255, blue = 255] = shares;
  return { limit: Math.round(((percent ?? 100) * 255) / 100), red, green, blue };
}
