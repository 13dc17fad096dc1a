import { color, number, words, type ValuesOf } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import type { Geometry } from '../drawing/geometry';
import { BLACK, fill, WHITE } from '../drawing/pixels';
import { Font, LEAST_HEIGHT } from '../text/font';
import { lettering } from '../text/lettering';

/** Dots of the font that pass in a second. At 30 frames a second, one for every other frame. */
const PACE = 15;
/** Scrolling letters are at most half as high as the matrix is wide, but may be this high. */
const READABLE_HEIGHT = 12;

const ARGS = {
  text: words('Hello', 'What it shows until a text or a number comes'),
  color: color(WHITE, 'The colour of the letters'),
  background: color(BLACK, 'The colour behind them'),
  unit: words('', 'Follows a number, such as °C or kW'),
  decimals: number(2, { min: 0, max: 10, whole: true }, 'A number with more is rounded'),
  size: number(
    0,
    { min: 0, max: 256, whole: true, usual: 32, unit: 'LEDs' },
    'The height of the letters; 0 shrinks them to fit',
  ),
};
type Args = ValuesOf<typeof ARGS>;

export const text = defineEffect({
  name: 'text',
  summary:
    'Words or a number, on a matrix of 5 rows or more. What does not fit scrolls. A strip shows only the colour.',
  fed: 'text',
  period: 3,
  args: ARGS,
  periodOn(geometry, args) {
    const { line, font, scrolls } = typeset(geometry, args);
    return scrolls ? (font.widthOf(line) + geometry.steps) / font.scale / PACE : 0;
  },
  // A reading that changes every second would never be seen to its end if each began anew.
  goesOn: (before, after) => withoutNumbers(before.text) === withoutNumbers(after.text),
  prepare(geometry, args) {
    const { line, font, scrolls } = typeset(geometry, args);
    if (geometry.lanes < LEAST_HEIGHT)
      return (pixels): void => fill(pixels, line ? args.color : args.background);

    const write = lettering(geometry, font, args.background);
    const columns = font.columnsOf(line);
    const way = columns.length * font.scale + geometry.steps;
    return (pixels, { cycles }): void => {
      const left = geometry.steps - 1 - Math.floor(fraction(cycles) * way);
      write(pixels, columns, args.color, scrolls ? left : undefined);
    };
  },
});

function typeset(
  { steps, lanes }: Geometry,
  args: Args,
): { line: string; font: Font; scrolls: boolean } {
  const line = lineOf(args);
  const font =
    args.size > 0
      ? new Font(Math.min(args.size, lanes))
      : (Font.fitting(line, steps, lanes) ??
        new Font(Math.min(Math.max(steps / 2, READABLE_HEIGHT), lanes)));
  return { line, font, scrolls: lanes >= LEAST_HEIGHT && font.widthOf(line) > steps };
}

/** A number keeps the digits that it came with, as in 21.50 or 007, unless they are too many. */
function lineOf({ text: given, unit, decimals }: Args): string {
  const parts = /^[+-]?\d+(?:[.,](\d+))?(e-\d+)?$/.exec(given);
  if (!parts) return given;
  const isTooFine = !given.includes(',') && ((parts.at(1) ?? '').length > decimals || parts.at(2));
  const figures = isTooFine ? String(Number(Number(given).toFixed(decimals))) : given;
  return /^\p{L}/u.test(unit) ? `${figures} ${unit}` : figures + unit;
}

function withoutNumbers(line: string): string {
  return line.replace(/-?\d[\d.,]*/g, '0');
}
