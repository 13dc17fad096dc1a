import { InputError } from '../../base/errors';
import { type Color, hexOf } from '../../color/color';

// Each in the order of the firmware's numbers for them.
export const STRIP_TYPES = ['ws2812', 'sk6812', 'ws2801', 'apa102'] as const;
export const STRIP_ORDERS = ['RGB', 'RBG', 'GRB', 'GBR', 'BRG', 'BGR'] as const;
export const IDLE_SCENES = ['off', 'color', 'picture'] as const;

export const MOST_STRANDS = 8;
export const WIRING_TEST_FLAG = 1;
export const BLEND_FLAG = 1;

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
  /** Only a Pico has these. */
  readonly strands?: StrandSettings;
}

export interface StrandSettings {
  /** One for each pin. All are 0 while the first pin takes the whole frame. */
  readonly lengths: readonly number[];
  readonly gammaTenths: number;
  /** Red, green and blue. */
  readonly peaks: readonly number[];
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
  /** They add up to `ledCount`. */
  readonly strandLengths?: readonly number[];
  readonly gamma?: number;
  readonly peaks?: readonly (number | undefined)[];
  readonly blends?: boolean;
}

const PICTURE = IDLE_SCENES.indexOf('picture');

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
    flags: withFlag(stored.flags, WIRING_TEST_FLAG, wishes.hasWiringTest),
    strands: stored.strands && strandsWithWishes(stored.strands, wishes),
  };
}

function strandsWithWishes(stored: StrandSettings, wishes: BoardWishes): StrandSettings {
  const { strandLengths, gamma, peaks } = wishes;
  return {
    lengths: strandLengths
      ? stored.lengths.map((_, pin) => strandLengths.at(pin) ?? 0)
      : stored.lengths,
    gammaTenths: gamma === undefined ? stored.gammaTenths : Math.round(10 * gamma),
    peaks: stored.peaks.map((peak, channel) => peaks?.[channel] ?? peak),
    flags: withFlag(stored.flags, BLEND_FLAG, wishes.blends),
  };
}

export function withPicture(stored: BoardSettings, wishes: BoardWishes): BoardSettings {
  return { ...stored, idleScene: PICTURE, idleColor: wishes.idleColor ?? NO_CHOICE };
}

export function checkWishes(
  wishes: BoardWishes,
  board: { mostLeds: number; stripTypeBits: number; settings: BoardSettings },
): void {
  const { ledCount, stripType, strandLengths } = wishes;
  if (ledCount !== undefined && ledCount > board.mostLeds) {
    throw new InputError(`The board drives ${board.mostLeds} LEDs at most, not ${ledCount}.`);
  }
  if (stripType && !(board.stripTypeBits & (1 << STRIP_TYPES.indexOf(stripType)))) {
    throw new InputError(`The board cannot drive ${stripType.toUpperCase()} strips.`);
  }
  const { strands } = board.settings;
  if (!strands && strandLengths?.slice(1).some(Boolean)) {
    throw new InputError('The board has one output. Only a Raspberry Pi Pico has strands.');
  }
  const stored = sumOf(strands?.lengths ?? []);
  if (!strandLengths && stored > 0 && (ledCount ?? stored) !== stored) {
    throw new InputError(
      `Its strands have ${stored} LEDs in all. Change those, not the LED count.`,
    );
  }
}

export function sumOf(lengths: readonly number[]): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}

function withFlag(flags: number, flag: number, isWanted: boolean | undefined): number {
  if (isWanted === undefined) return flags;
  return isWanted ? flags | flag : flags & ~flag;
}

function placeIn(list: readonly string[], item: string | undefined): number | undefined {
  return item === undefined ? undefined : list.indexOf(item);
}
