import { clamp } from '../../base/values';
import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { zigzag } from '../drawing/curves';
import { noise } from '../drawing/noise';
import { dim, put } from '../drawing/pixels';

export const kaleidoscope = defineEffect({
  name: 'kaleidoscope',
  summary: 'Mirrored shapes of colour that open and close.',
  group: 'colors',
  period: 3,
  args: {
    palette: palette('party'),
    mirrors: number(4, { min: 1, max: 12, whole: true }, 'How often the pattern repeats'),
  },
  prepare({ count, shape, steps, angle, across, radius }, { palette: colors, mirrors }) {
    const onSurface = shape === 'surface';
    // A few LEDs have no room for many mirrors.
    const folds = onSurface ? mirrors : clamp(Math.floor(steps / 8), 1, mirrors);
    const detail = clamp(steps / (onSurface ? 6 : 5 * folds), 1, 2.5);
    const folded = (shape === 'line' ? across : angle).map((turn) => zigzag(turn * folds));
    const us = folded.map((fold, led) => detail * fold * (onSurface ? 0.8 * radius[led] : 1));
    const vs = radius.map((distance) => (onSurface ? detail * distance : 0));
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const glass = 5.5 * noise(us[led] + 0.4 * cycles, vs[led] - 0.6 * cycles) + cycles;
        // Each piece of glass has one colour, and darkens towards its edge.
        const light = 0.25 + 1.5 * zigzag(glass);
        put(pixels, led, dim(colors.nth(Math.floor(glass)), light));
      }
    };
  },
});
