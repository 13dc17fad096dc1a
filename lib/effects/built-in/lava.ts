import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { ease } from '../drawing/curves';
import { noise } from '../drawing/noise';
import { put } from '../drawing/pixels';

export const lava = defineEffect({
  name: 'lava',
  summary: 'Glowing shapes that merge and part, as in a lava lamp.',
  group: 'calm',
  period: 5,
  args: {
    palette: palette('fire', 'From cool to hot'),
    size: number(1, { min: 0.2, max: 5, unit: '×' }, 'How big the shapes are'),
  },
  prepare({ count, x, y }, { palette: colors, size }) {
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const u = (2.6 * x[led]) / size;
        const v = (2.6 * y[led]) / size;
        const heat =
          noise(u + 0.2 * cycles, v - cycles) + noise(u - 0.3 * cycles + 50.5, v + 0.6 * cycles);
        put(pixels, led, colors.at(0.75 * ease(0.75, 1.65, heat)));
      }
    };
  },
});
