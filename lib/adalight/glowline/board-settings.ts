import { InputError } from '../../base/errors';
import * as field from '../../base/field-kinds';
import type { Fields } from '../../base/fields';
import { BLACK, type Color, hexOf } from '../../color/color';
import { COLOR_FIELD } from '../../color/color-field';

// Each in the order of the firmware's numbers for them.
export const STRIP_TYPES = ['ws2812', 'sk6812', 'ws2801', 'apa102'] as const;
export const STRIP_ORDERS = ['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR'] as const;
export const IDLE_SCENES = ['off', 'color', 'picture'] as const;

const UNCHANGED = { placeholder: 'unchanged' };
const TWO_BYTES = { ...UNCHANGED, min: 0, max: 0xffff, whole: true };

export const BOARD_FIELDS = field.group('Board settings (Glowline firmware)', {
  boardStrip: field.choice('Strip type', {
    ...UNCHANGED,
    icon: 'lightbulb-o',
    choices: {
      ws2812: 'WS2812, WS2811, WS2815',
      sk6812: 'SK6812 RGBW',
      ws2801: 'WS2801',
      apa102: 'APA102, SK9822',
    },
    hint: 'The board keeps these settings, also while this computer is off.',
  }),
  boardLedCount: field.number('Strip length', {
    ...TWO_BYTES,
    icon: 'ellipsis-h',
    unit: 'LEDs',
    hint: 'Lets the LED count above stay automatic. 0 follows the length of each frame.',
  }),
  boardOrder: field.choice("Strip's order", {
    ...UNCHANGED,
    icon: 'random',
    choices: STRIP_ORDERS,
    hint: 'Most WS2812 strips are GRB, most APA102 strips BGR.',
  }),
  boardTimeout: field.number('Idle after', {
    ...field.SECONDS,
    ...TWO_BYTES,
    hint: 'The time without frames until the idle scene shows. 0 is never.',
  }),
  boardScene: field.choice('Idle scene', {
    ...UNCHANGED,
    icon: 'moon-o',
    choices: { off: 'Off', color: 'One colour', picture: 'The stored picture' },
  }),
  boardColor: field.parsed('Idle colour', {
    ...COLOR_FIELD,
    default: '#ff9329',
    when: { boardScene: ['color'] },
  }),
  boardMaxCurrent: field.number("Board's limit", {
    ...TWO_BYTES,
    icon: 'bolt',
    unit: 'mA',
    hint: 'A current limit that also holds for the idle scene. 0 is none.',
  }),
  boardWiringTest: field.choice('At power-up', {
    ...UNCHANGED,
    icon: 'power-off',
    choices: { true: 'Show red, green, blue', false: 'No wiring test' },
  }),
});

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
  const saved = fields.readAll(BOARD_FIELDS);
  const idleScene = saved.boardScene;
  return {
    ledCount: saved.boardLedCount,
    stripType: saved.boardStrip,
    order: saved.boardOrder,
    idleTimeout: saved.boardTimeout,
    idleScene,
    idleColor: idleScene === 'color' ? saved.boardColor : idleScene === 'off' ? BLACK : undefined,
    maxCurrent: saved.boardMaxCurrent,
    hasWiringTest: saved.boardWiringTest && saved.boardWiringTest === 'true',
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
