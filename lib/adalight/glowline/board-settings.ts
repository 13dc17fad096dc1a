import { InputError } from '../../base/errors';
import type { Fields } from '../../base/fields';
import { BLACK, type Color, hexOf } from '../../color/color';
import { parseColor } from '../../color/parse-color';

// Each in the order of the firmware's numbers for them.
export const STRIP_TYPES = ['ws2812', 'sk6812', 'ws2801', 'apa102'] as const;
export const STRIP_ORDERS = ['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR'] as const;
export const IDLE_SCENES = ['off', 'color', 'picture'] as const;

export const BOARD_RANGES = {
  boardLedCount: { min: 0, max: 0xffff, whole: true },
  boardTimeout: { min: 0, max: 0xffff, whole: true },
  boardMaxCurrent: { min: 0, max: 0xffff, whole: true },
} as const;

const WARM_WHITE: Color = { r: 255, g: 147, b: 41 };
/** The idle colour beside a picture that was stored while no idle scene was chosen. */
const NO_CHOICE: Color = { r: 0, g: 0, b: 1 };

/** What the board keeps in its EEPROM. Those that are lists above are places in them. */
export interface BoardSettings {
  readonly ledCount: number;
  readonly stripType: number;
  readonly order: number;
  readonly baudRate: number;
  readonly idleTimeout: number;
  readonly idleScene: number;
  readonly idleColor: Color;
  readonly maxCurrent: number;
  readonly flags: number;
}

/** What the user wants of the board. Undefined leaves a setting alone. */
export interface BoardWishes {
  readonly ledCount?: number;
  readonly stripType?: (typeof STRIP_TYPES)[number];
  readonly order?: (typeof STRIP_ORDERS)[number];
  readonly idleTimeout?: number;
  readonly idleScene?: (typeof IDLE_SCENES)[number];
  /** Black for the scene `off`. */
  readonly idleColor?: Color;
  readonly maxCurrent?: number;
  readonly hasWiringTest?: boolean;
}

const PICTURE = IDLE_SCENES.indexOf('picture');
const WIRING_TEST_FLAG = 1;

export function readBoardWishes(fields: Fields): BoardWishes {
  const idleScene = fields.choice('boardScene', IDLE_SCENES);
  const readColor = (): Color => fields.read('boardColor', 'a colour', parseColor) ?? WARM_WHITE;
  return {
    ledCount: fields.number('boardLedCount', BOARD_RANGES.boardLedCount),
    stripType: fields.choice('boardStrip', STRIP_TYPES),
    order: fields.choice('boardOrder', STRIP_ORDERS),
    idleTimeout: fields.number('boardTimeout', BOARD_RANGES.boardTimeout),
    idleScene,
    idleColor: idleScene === 'color' ? readColor() : idleScene === 'off' ? BLACK : undefined,
    maxCurrent: fields.number('boardMaxCurrent', BOARD_RANGES.boardMaxCurrent),
    hasWiringTest: fields.boolean('boardWiringTest'),
  };
}

export function hasWishes(wishes: BoardWishes): boolean {
  return Object.values(wishes).some((wish) => wish !== undefined);
}

/**
 * A stored picture stays until the user chooses another idle scene. The idle colour, unused while
 * a picture shows, records what was chosen when the picture was stored, so no file is needed.
 */
export function withWishes(stored: BoardSettings, wishes: BoardWishes): BoardSettings {
  const idleColor = wishes.idleColor ?? stored.idleColor;
  const keepsPicture = stored.idleScene === PICTURE && hexOf(idleColor) === hexOf(stored.idleColor);
  const wiringTest = wishes.hasWiringTest ?? (stored.flags & WIRING_TEST_FLAG) !== 0;
  return {
    ledCount: wishes.ledCount ?? stored.ledCount,
    stripType: placeIn(STRIP_TYPES, wishes.stripType) ?? stored.stripType,
    order: placeIn(STRIP_ORDERS, wishes.order) ?? stored.order,
    baudRate: stored.baudRate,
    idleTimeout: wishes.idleTimeout ?? stored.idleTimeout,
    idleScene: keepsPicture
      ? PICTURE
      : (placeIn(IDLE_SCENES, wishes.idleScene) ?? stored.idleScene),
    idleColor,
    maxCurrent: wishes.maxCurrent ?? stored.maxCurrent,
    flags: (stored.flags & ~WIRING_TEST_FLAG) | (wiringTest ? WIRING_TEST_FLAG : 0),
  };
}

export function withPicture(stored: BoardSettings, wishes: BoardWishes): BoardSettings {
  return { ...stored, idleScene: PICTURE, idleColor: wishes.idleColor ?? NO_CHOICE };
}

export function checkWishes(
  { ledCount = 0, stripType }: BoardWishes,
  board: { readonly mostLeds: number; readonly stripTypeBits: number },
): void {
  if (ledCount > board.mostLeds) {
    throw new InputError(`The board drives ${board.mostLeds} LEDs at most, not ${ledCount}.`);
  }
  if (stripType && !(board.stripTypeBits & (1 << STRIP_TYPES.indexOf(stripType)))) {
    throw new InputError(`The board cannot drive ${stripType.toUpperCase()} strips.`);
  }
}

function placeIn(list: readonly string[], item: string | undefined): number | undefined {
  return item === undefined ? undefined : list.indexOf(item);
}
