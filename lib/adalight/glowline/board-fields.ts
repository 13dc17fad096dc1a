import * as field from '../../base/field-kinds';
import { type Fields, numberIn } from '../../base/fields';
import { BLACK, hexOf } from '../../color/color';
import { COLOR_FIELD } from '../../color/color-field';
import {
  BLEND_FLAG,
  type BoardSettings,
  type BoardWishes,
  IDLE_SCENES,
  MOST_STRANDS,
  STRIP_ORDERS,
  STRIP_TYPES,
  sumOf,
  WIRING_TEST_FLAG,
} from './board-settings';

/** An empty field leaves the board's value alone, and the dialog shows that once it is known. */
const AS_STORED = { placeholder: "board's own" };
const TWO_BYTES = { ...AS_STORED, min: 0, max: 0xffff, whole: true };
const PEAK = { placeholder: '–', min: 0, max: 255, whole: true };
const LONGEST_STRAND_LIST = 100;

/** What any device has, but our firmware keeps itself. The dialog offers one of each pair. */
export const STRIP_FIELDS = {
  boardLedCount: field.ledCount({ ...TWO_BYTES, hint: 'Kept on the board. 0 is automatic.' }),
  boardStrands: field.parsed('Strands', {
    ...AS_STORED,
    icon: 'bars',
    accepted: `up to ${MOST_STRANDS} LED counts with commas between them, such as 100, 60, 60`,
    parse: parseStrandLengths,
    hint: 'The LED counts on GP2, GP3 and so on, such as 100, 60, 60. Together they are one long strip.',
  }),
  boardOrder: field.choice('Colour order', {
    ...AS_STORED,
    icon: 'random',
    choices: STRIP_ORDERS,
    hint: 'Most WS2812 strips are GRB, most APA102 strips BGR.',
  }),
  boardMaxCurrent: field.number('Current limit', {
    ...TWO_BYTES,
    icon: 'bolt',
    unit: 'mA',
    hint: "What the strip's supply can give. The board keeps to it; 0 is none.",
  }),
};

export const BOARD_FIELDS = field.group('Board settings', {
  boardStrip: field.choice('Strip type', {
    ...AS_STORED,
    icon: 'lightbulb-o',
    choices: {
      ws2812: 'WS2812, WS2811, WS2815',
      sk6812: 'SK6812 RGBW',
      ws2801: 'WS2801',
      apa102: 'APA102, SK9822',
    },
    hint: 'The Glowline firmware keeps these settings, also while this computer is off.',
  }),
  boardTimeout: field.number('Idle after', {
    ...field.SECONDS,
    ...TWO_BYTES,
    hint: 'The time without frames until the idle scene shows. 0 is never.',
  }),
  boardScene: field.choice('Idle scene', {
    ...AS_STORED,
    icon: 'moon-o',
    choices: { off: 'Off', color: 'One colour', picture: 'The stored picture' },
  }),
  boardColor: field.parsed('Idle colour', {
    ...COLOR_FIELD,
    default: '#ff9329',
    when: { boardScene: ['color'] },
  }),
  boardWiringTest: field.choice('At power-up', {
    ...AS_STORED,
    icon: 'power-off',
    choices: { true: 'Show red, green, blue', false: 'No wiring test' },
  }),
  boardBlend: field.choice('Frames', {
    ...AS_STORED,
    icon: 'film',
    choices: { true: 'Blend each into the next', false: 'Show each at once' },
    hint: 'Blending is smoother, and one frame later.',
  }),
  boardGamma: field.number('Gamma', {
    ...AS_STORED,
    icon: 'line-chart',
    min: 1,
    max: 4,
    hint: 'Gamma and peaks are for Hyperion and other programs. In a flow, use the gamma node.',
  }),
  ...field.sideBySide(
    { label: 'Peaks', icon: 'adjust', hint: 'The most that each colour gets, up to 255.' },
    {
      boardPeakRed: field.number('red', PEAK),
      boardPeakGreen: field.number('green', PEAK),
      boardPeakBlue: field.number('blue', PEAK),
    },
  ),
});

const ALL_FIELDS = { ...STRIP_FIELDS, ...BOARD_FIELDS };
export type BoardField = keyof typeof ALL_FIELDS;

export function readBoardWishes(fields: Fields): BoardWishes {
  const saved = fields.readAll(ALL_FIELDS);
  const { boardScene: idleScene, boardStrands: strandLengths } = saved;
  const peaks = [saved.boardPeakRed, saved.boardPeakGreen, saved.boardPeakBlue];
  return {
    ledCount: strandLengths ? sumOf(strandLengths) : saved.boardLedCount,
    stripType: saved.boardStrip,
    order: saved.boardOrder,
    idleTimeout: saved.boardTimeout,
    idleScene,
    idleColor: idleScene === 'color' ? saved.boardColor : idleScene === 'off' ? BLACK : undefined,
    maxCurrent: saved.boardMaxCurrent,
    hasWiringTest: saved.boardWiringTest && saved.boardWiringTest === 'true',
    strandLengths,
    gamma: saved.boardGamma,
    peaks: peaks.some((peak) => peak !== undefined) ? peaks : undefined,
    blends: saved.boardBlend && saved.boardBlend === 'true',
  };
}

/** What the fields would hold to say what the board has. It lacks those that the board lacks. */
export function fieldValuesOf(settings: BoardSettings): Partial<Record<BoardField, string>> {
  const { ledCount, strands } = settings;
  const common = {
    boardLedCount: String(ledCount),
    boardOrder: STRIP_ORDERS.at(settings.order),
    boardMaxCurrent: String(settings.maxCurrent),
    boardStrip: STRIP_TYPES.at(settings.stripType),
    boardTimeout: String(settings.idleTimeout),
    boardScene: IDLE_SCENES.at(settings.idleScene),
    boardColor: hexOf(settings.idleColor),
    boardWiringTest: String((settings.flags & WIRING_TEST_FLAG) !== 0),
  };
  if (!strands) return common;
  const used = strands.lengths.slice(0, strands.lengths.findLastIndex(Boolean) + 1);
  const [boardPeakRed, boardPeakGreen, boardPeakBlue] = strands.peaks.map(String);
  return {
    ...common,
    boardStrands: used.join(', ') || String(ledCount),
    boardBlend: String((strands.flags & BLEND_FLAG) !== 0),
    boardGamma: String(strands.gammaTenths / 10),
    ...{ boardPeakRed, boardPeakGreen, boardPeakBlue },
  };
}

function parseStrandLengths(value: unknown): number[] | undefined {
  const text = typeof value === 'number' ? String(value) : value;
  if (typeof text !== 'string' || text.length > LONGEST_STRAND_LIST) return undefined;
  const lengths = (text.match(/[^\s,;+]+/g) ?? []).map((length) => numberIn(length, TWO_BYTES));
  const isList = lengths.length > 0 && lengths.length <= MOST_STRANDS;
  return isList && lengths.every((length) => length !== undefined) ? lengths : undefined;
}
