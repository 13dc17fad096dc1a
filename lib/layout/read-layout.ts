import { InputError } from '../base/errors';
import * as field from '../base/field-kinds';
import { numberIn, type Condition, type Fields, type ValuesOf } from '../base/fields';
import { parseLenientJson } from '../base/lenient-json';
import { MAX_LEDS } from '../frame/frame';
import { hyperionLayout, ledListsIn } from './hyperion-layout';
import { DEFAULT_LED_COUNT, LED_COUNT, stripLayout, type Layout } from './layout';
import { matrixLayout, type MatrixOptions } from './matrix';
import { ringLayout } from './ring';
import { DEFAULT_DEPTH, tvFrameLayout } from './tv-frame';
import { wledFileOf, wledLayout, type WledFile } from './wled-layout';

const MOST_RINGS = 100;
const LEDS = { ...LED_COUNT, min: 0, unit: 'LEDs', default: 0 };
const MATRIX_SIDE = { ...LED_COUNT, unit: 'LEDs', default: 16, initial: 16 };
const PANEL_SIDE = { ...LED_COUNT, unit: 'LEDs', placeholder: 'all' };
const DEPTH = { ...field.PERCENT, min: 1 };
const CORNERS = {
  'top-left': 'Top left',
  'top-right': 'Top right',
  'bottom-left': 'Bottom left',
  'bottom-right': 'Bottom right',
};
const CABLINGS = { snake: 'Snake: there and back', parallel: 'Parallel: always the same way' };
const DIRECTIONS = { horizontal: 'Rows', vertical: 'Columns' };
const needs = (part: 'size' | 'wiring'): Condition => ({
  kind: (kind, fields) =>
    kind === 'matrix' || (kind === 'custom' && isLeftOut(part, fields.text('json') ?? '')),
});

export const LAYOUT_FIELDS = {
  kind: field.choice('Shape', {
    icon: 'th',
    choices: {
      strip: 'Strip',
      matrix: 'Matrix',
      ring: 'Ring',
      frame: 'Frame round a TV',
      custom: 'Pasted from WLED or Hyperion',
    },
    default: 'strip',
  }),
  count: field.ledCount({
    ...LED_COUNT,
    default: DEFAULT_LED_COUNT,
    initial: DEFAULT_LED_COUNT,
    when: { kind: ['strip'] },
  }),
  ...field.when(
    { kind: ['custom'] },
    {
      json: field.text('Layout', {
        icon: 'clipboard',
        control: 'lines',
        placeholder:
          "Paste WLED's ledmap.json or 2d-gaps.json here, or Hyperion's LED layout or exported configuration.",
      }),
      instance: field.number('Instance', { ...LED_COUNT, min: 0, icon: 'clone', default: 0 }),
    },
  ),
  ...field.when(needs('size'), {
    width: field.number('Width', { ...MATRIX_SIDE, icon: 'arrows-h' }),
    height: field.number('Height', { ...MATRIX_SIDE, icon: 'arrows-v' }),
    cabling: field.choice('Cabling', {
      icon: 'random',
      choices: CABLINGS,
      default: 'snake',
      when: needs('wiring'),
    }),
  }),
  ...field.when(
    { kind: ['frame'] },
    {
      ...field.sideBySide(
        { label: 'LEDs per side', icon: 'television' },
        {
          top: field.number('top', { ...LEDS, initial: 32 }),
          right: field.number('right', { ...LEDS, initial: 18 }),
          bottom: field.number('bottom', { ...LEDS, initial: 32 }),
          left: field.number('left', { ...LEDS, initial: 18 }),
        },
      ),
      start: field.choice('First LED', {
        icon: 'plug',
        choices: { ...CORNERS, gap: 'Beside the gap' },
        default: 'top-left',
      }),
    },
  ),
  ...field.when(
    { kind: ['ring'] },
    {
      rings: field.parsed('LED count', {
        icon: 'circle-o',
        accepted: `the LED counts of 1 to ${MOST_RINGS} rings, such as 24 or 24, 12, 1`,
        parse: countsIn,
        default: '24',
        initial: '24',
        hint: "For rings inside each other, each ring's in the order of the wire: 24, 12, 1.",
      }),
      angle: field.number('First LED', {
        icon: 'plug',
        min: -360,
        max: 360,
        unit: '° clockwise from the top',
        default: 0,
      }),
    },
  ),
  anticlockwise: field.flag('Runs anticlockwise, seen from the front', {
    when: { kind: ['frame', 'ring'] },
  }),
  ...field.group(
    'First LED and direction',
    {
      corner: field.choice('First LED', { icon: 'plug', choices: CORNERS, default: 'top-left' }),
      direction: field.choice('Wired in', {
        icon: 'long-arrow-right',
        choices: DIRECTIONS,
        default: 'horizontal',
      }),
    },
    needs('wiring'),
  ),
  ...field.group(
    'Several panels',
    {
      panelWidth: field.number('Panel width', { ...PANEL_SIDE, icon: 'arrows-h' }),
      panelHeight: field.number('Panel height', {
        ...PANEL_SIDE,
        icon: 'arrows-v',
        hint: 'Above, give the size of all panels together, and the wiring within one.',
      }),
      panelCorner: field.choice('First panel', {
        icon: 'plug',
        choices: CORNERS,
        default: 'top-left',
      }),
      panelDirection: field.choice('Joined in', {
        icon: 'long-arrow-right',
        choices: DIRECTIONS,
        default: 'horizontal',
      }),
      panelCabling: field.choice('Panel order', {
        icon: 'random',
        choices: CABLINGS,
        default: 'parallel',
      }),
    },
    needs('wiring'),
  ),
  ...field.group(
    'Gap, offset and depth',
    {
      gap: field.number('Gap', {
        ...LEDS,
        icon: 'scissors',
        hint: 'How many LEDs are left out, as at the stand. Count their side as if it had no gap.',
      }),
      gapStart: field.number('Gap starts at', {
        ...LED_COUNT,
        min: 0,
        icon: 'map-marker',
        placeholder: 'bottom middle',
        hint: 'Counted clockwise from 0 at the top left.',
      }),
      offset: field.number('Offset', {
        ...LEDS,
        min: -MAX_LEDS,
        icon: 'repeat',
        hint: 'Moves the first LED clockwise. May be negative.',
      }),
      depth: field.number('Depth', {
        ...DEPTH,
        icon: 'arrows-v',
        default: DEFAULT_DEPTH.topAndBottom,
        hint: 'How far the top and bottom LEDs look into a picture.',
      }),
      sideDepth: field.number('Side depth', {
        ...DEPTH,
        icon: 'arrows-h',
        default: DEFAULT_DEPTH.sides,
      }),
    },
    { kind: ['frame'] },
  ),
};

type Saved = ValuesOf<typeof LAYOUT_FIELDS>;

/** The layout that the saved fields of a led-layout node describe. */
export function readLayout(fields: Fields): Layout {
  const saved = fields.readAll(LAYOUT_FIELDS);
  switch (saved.kind) {
    case 'strip':
      return stripLayout(saved.count);
    case 'matrix':
      return matrixLayout(matrixOf(saved));
    case 'ring':
      return ringLayout(saved);
    case 'frame':
      return tvFrameLayout(saved);
    case 'custom':
      return pastedLayout(saved);
  }
}

export function parsePastedLayout(json: string): unknown[] {
  return parseLenientJson(json, 'The layout');
}

function matrixOf(saved: Saved): MatrixOptions {
  const panels = {
    width: saved.panelWidth,
    height: saved.panelHeight,
    cabling: saved.panelCabling,
    direction: saved.panelDirection,
    corner: saved.panelCorner,
  };
  return { ...saved, panels };
}

function pastedLayout(saved: Saved): Layout {
  const { json = '', instance } = saved;
  const values = parsePastedLayout(json);
  const wledFile = wledFileOf(values);
  if (wledFile) return wledLayout(wledFile, matrixOf(saved));
  const lists = ledListsIn(values);
  if (instance >= lists.length) {
    throw new InputError(
      `"instance" is ${instance}, but the last one in the pasted text is ${lists.length - 1}.`,
    );
  }
  return hyperionLayout(lists[instance]);
}

/** The dialog asks once for each row at each keystroke, and the text may be long. */
let last: { json: string; file?: WledFile } | undefined;

/** What a pasted file of WLED's leaves to its 2D settings, the matrix's fields must say. */
function isLeftOut(part: 'size' | 'wiring', json: string): boolean {
  if (last?.json !== json) last = { json, file: wledFileIn(json) };
  const { file } = last;
  return file?.kind === 'gaps' || (part === 'size' && file !== undefined && !file.size);
}

function wledFileIn(json: string): WledFile | undefined {
  try {
    return wledFileOf(parsePastedLayout(json));
  } catch {
    // Reading the layout says what is wrong.
    return undefined;
  }
}

function countsIn(value: unknown): number[] | undefined {
  const words =
    typeof value === 'string' ? value.trim().split(/[\s,;+]+/, MOST_RINGS + 1) : [value];
  const counts = words.filter((word) => word !== '').map((word) => numberIn(word, LED_COUNT));
  const isValid = counts.length >= 1 && words.length <= MOST_RINGS;
  return isValid && counts.every((count) => count !== undefined) ? counts : undefined;
}
