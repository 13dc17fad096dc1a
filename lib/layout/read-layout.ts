import { InputError } from '../base/errors';
import type { Fields, NumberRange } from '../base/fields';
import { MAX_LEDS } from '../frame/frame';
import { hyperionLayout, pastedLedLists } from './hyperion-layout';
import { DEFAULT_LED_COUNT, stripLayout, type Layout } from './layout';
import { CABLINGS, CORNERS, DIRECTIONS, matrixLayout } from './matrix';
import { FRAME_STARTS, tvFrameLayout } from './tv-frame';

const KINDS = ['strip', 'matrix', 'frame', 'custom'] as const;
export const DEFAULT_MATRIX_SIDE = 16;

export const COUNT: NumberRange = { min: 1, max: MAX_LEDS, whole: true };
export const COUNT_OR_NONE: NumberRange = { ...COUNT, min: 0 };
export const OFFSET: NumberRange = { ...COUNT, min: -MAX_LEDS };
export const DEPTH: NumberRange = { min: 1, max: 100 };

/** The layout that the saved fields of a led-layout node describe. */
export function readLayout(fields: Fields): Layout {
  switch (fields.choice('kind', KINDS) ?? 'strip') {
    case 'strip':
      return stripLayout(fields.number('count', COUNT) ?? DEFAULT_LED_COUNT);
    case 'matrix':
      return matrixLayout({
        width: fields.number('width', COUNT) ?? DEFAULT_MATRIX_SIDE,
        height: fields.number('height', COUNT) ?? DEFAULT_MATRIX_SIDE,
        cabling: fields.choice('cabling', CABLINGS),
        direction: fields.choice('direction', DIRECTIONS),
        corner: fields.choice('corner', CORNERS),
      });
    case 'frame':
      return tvFrameLayout({
        top: fields.number('top', COUNT_OR_NONE) ?? 0,
        right: fields.number('right', COUNT_OR_NONE) ?? 0,
        bottom: fields.number('bottom', COUNT_OR_NONE) ?? 0,
        left: fields.number('left', COUNT_OR_NONE) ?? 0,
        gap: fields.number('gap', COUNT_OR_NONE),
        gapStart: fields.number('gapStart', COUNT_OR_NONE),
        start: fields.choice('start', FRAME_STARTS),
        offset: fields.number('offset', OFFSET),
        anticlockwise: fields.boolean('anticlockwise'),
        depth: fields.number('depth', DEPTH),
        sideDepth: fields.number('sideDepth', DEPTH),
      });
    case 'custom':
      return readPasted(fields);
  }
}

function readPasted(fields: Fields): Layout {
  const lists = pastedLedLists(fields.text('json') ?? '');
  const instance = fields.number('instance', COUNT_OR_NONE) ?? 0;
  if (instance >= lists.length) {
    throw new InputError(
      `"instance" is ${instance}, but the last one in the pasted text is ${lists.length - 1}.`,
    );
  }
  return hyperionLayout(lists[instance]);
}
