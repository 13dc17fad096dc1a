import { InputError } from '../base/errors';
import * as field from '../base/field-kinds';
import type { Fields, NumberRange } from '../base/fields';
import { MAX_LEDS } from '../frame/frame';
import { hyperionLayout, pastedLedLists } from './hyperion-layout';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from './layout';
import { matrixLayout } from './matrix';
import { DEFAULT_DEPTH, tvFrameLayout } from './tv-frame';

export const COUNT: NumberRange = { min: 1, max: MAX_LEDS, whole: true };
const LEDS = { ...COUNT, min: 0, unit: 'LEDs', default: 0 };
const MATRIX_SIDE = { ...COUNT, unit: 'LEDs', default: 16, initial: 16 };
const DEPTH = { ...field.PERCENT, min: 1 };
const CORNERS = {
  'top-left': 'Top left',
  'top-right': 'Top right',
  'bottom-left': 'Bottom left',
  'bottom-right': 'Bottom right',
};

export const LAYOUT_FIELDS = {
  kind: field.choice('Shape', {
    icon: 'th',
    choices: {
      strip: 'Strip',
      matrix: 'Matrix',
      frame: 'Frame round a TV',
      custom: 'Pasted from Hyperion',
    },
    default: 'strip',
  }),
  count: field.ledCount({
    ...COUNT,
    default: DEFAULT_LED_COUNT,
    initial: DEFAULT_LED_COUNT,
    when: { kind: ['strip'] },
  }),
  ...field.when(
    { kind: ['matrix'] },
    {
      width: field.number('Width', { ...MATRIX_SIDE, icon: 'arrows-h' }),
      height: field.number('Height', { ...MATRIX_SIDE, icon: 'arrows-v' }),
      cabling: field.choice('Cabling', {
        icon: 'random',
        choices: { snake: 'Snake: there and back', parallel: 'Parallel: always the same way' },
        default: 'snake',
      }),
    },
  ),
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
      anticlockwise: field.flag('Runs anticlockwise, seen from the front'),
    },
  ),
  ...field.when(
    { kind: ['custom'] },
    {
      json: field.text('Layout', {
        icon: 'clipboard',
        control: 'lines',
        placeholder: 'Paste the LED layout from Hyperion here, or a whole exported configuration.',
      }),
      instance: field.number('Instance', { ...COUNT, min: 0, icon: 'clone', default: 0 }),
    },
  ),
  ...field.group(
    'First LED and direction',
    {
      corner: field.choice('First LED', { icon: 'plug', choices: CORNERS, default: 'top-left' }),
      direction: field.choice('Wired in', {
        icon: 'long-arrow-right',
        choices: { horizontal: 'Rows', vertical: 'Columns' },
        default: 'horizontal',
      }),
    },
    { kind: ['matrix'] },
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
        ...COUNT,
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

/** The layout that the saved fields of a led-layout node describe. */
export function readLayout(fields: Fields): Layout {
  const saved = fields.readAll(LAYOUT_FIELDS);
  switch (saved.kind) {
    case 'strip':
      return stripLayout(saved.count);
    case 'matrix':
      return matrixLayout(saved);
    case 'frame':
      return tvFrameLayout(saved);
    case 'custom':
      return pastedLayout(saved.json ?? '', saved.instance);
  }
}

function pastedLayout(json: string, instance: number): Layout {
  const lists = pastedLedLists(json);
  if (instance >= lists.length) {
    throw new InputError(
      `"instance" is ${instance}, but the last one in the pasted text is ${lists.length - 1}.`,
    );
  }
  return hyperionLayout(lists[instance]);
}
