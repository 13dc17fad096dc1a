import * as field from '../base/field-kinds';
import type { Fields, ValuesOf } from '../base/fields';
import { LED_COUNT_FIELD, STAGE_FIELDS } from '../output/settings';
import { BOARD_FIELDS, readBoardWishes, STRIP_FIELDS } from './glowline/board-fields';
import type { BoardWishes } from './glowline/board-settings';
import { ACCEPTED_ADDRESSES, type Address, parseAddress } from './port/address';
import { type Protocol, type WhiteCalibration } from './protocols';

export const DEFAULT_BAUD_RATE = 115_200;
/** The rates to recommend: our firmware finds a host at these by itself, and an Uno is near them. */
export const GLOWLINE_BAUD_RATES = [57_600, 115_200, 250_000, 500_000, 1_000_000];
export const BAUD_RATES = { min: 300, max: 12_000_000, whole: true };
const BYTE = { min: 0, max: 255, whole: true };

const { colorOrder, maxCurrent, channelCurrent, ...OTHER_STAGE_FIELDS } = STAGE_FIELDS;

export const ADALIGHT_FIELDS = {
  path: field.required(
    field.parsed('Port', {
      icon: 'usb',
      placeholder: '/dev/ttyUSB0, COM3 or tcp://host:port',
      accepted: ACCEPTED_ADDRESSES,
      parse: parseAddress,
    }),
    `No port is chosen. Give ${ACCEPTED_ADDRESSES}.`,
  ),
  ledCount: LED_COUNT_FIELD,
  boardLedCount: STRIP_FIELDS.boardLedCount,
  boardStrands: STRIP_FIELDS.boardStrands,
  colorOrder,
  boardOrder: STRIP_FIELDS.boardOrder,
  maxCurrent,
  ...field.when({ maxCurrent: Boolean }, { channelCurrent }),
  boardMaxCurrent: STRIP_FIELDS.boardMaxCurrent,
  baudRate: field.number('Baud rate', {
    ...BAUD_RATES,
    icon: 'tachometer',
    default: DEFAULT_BAUD_RATE,
  }),
  ...BOARD_FIELDS,
  ...field.group(field.MORE, {
    protocol: field.choice('Protocol', {
      icon: 'exchange',
      choices: {
        auto: 'Automatic (recommended)',
        ada: 'Ada (most sketches, WLED)',
        awa: 'AWA (Glowline, HyperSerial)',
        lbapa: 'LBAPA (LightBerry APA102)',
        tpm2: 'TPM2',
      },
      default: 'auto',
    }),
    onClose: field.choice('When stopped', {
      icon: 'stop',
      choices: {
        idle: "Show the board's idle scene",
        black: 'Show black',
        leave: 'Keep the last picture',
      },
      default: 'idle',
    }),
    // The default is the longest that an Arduino's bootloader takes.
    bootDelay: field.number('Boot delay', {
      ...field.SECONDS,
      max: 60,
      default: 2,
      hint: 'How long to wait for a board that sends no greeting.',
    }),
    ...field.when(
      { protocol: ['auto', 'awa'] },
      {
        whiteLimit: field.number('White limit', { ...field.PERCENT, placeholder: '100' }),
        ...field.sideBySide(
          {
            label: "White's colour",
            icon: 'adjust',
            hint: 'For RGBW strips over AWA: how bright the white LED may get, and how much red, green and blue (0 to 255) it replaces.',
          },
          {
            whiteRed: field.number('red', BYTE),
            whiteGreen: field.number('green', BYTE),
            whiteBlue: field.number('blue', BYTE),
          },
        ),
      },
    ),
    ...OTHER_STAGE_FIELDS,
  }),
};

type Saved = ValuesOf<typeof ADALIGHT_FIELDS>;
/** What the strip is left with when nothing drives it any more. */
export type Parting = Saved['onClose'];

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
  const saved = fields.readAll(ADALIGHT_FIELDS);
  return {
    address: saved.path,
    baudRate: saved.baudRate,
    protocol: saved.protocol,
    bootDelay: saved.bootDelay * 1000,
    parting: saved.onClose,
    calibration: calibrationOf(saved),
    wishes: readBoardWishes(fields),
  };
}

export function readAddress(fields: Fields): Address {
  return fields.readOne(ADALIGHT_FIELDS, 'path');
}

function calibrationOf(saved: Saved): WhiteCalibration | undefined {
  const values = [saved.whiteLimit, saved.whiteRed, saved.whiteGreen, saved.whiteBlue];
  if (values.every((value) => value === undefined)) return undefined;
  const [percent = 100, red = 255, green = 255, blue = 255] = values;
  return { limit: Math.round((percent * 255) / 100), red, green, blue };
}
