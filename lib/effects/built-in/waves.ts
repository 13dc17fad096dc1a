import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction, wave } from '../drawing/curves';
import { put } from '../drawing/pixels';

export const waves = defineEffect({
  name: 'waves',
  summary: 'A swell that rolls by, with bright crests.',
  group: 'calm',
  period: 12,
  reversible: true,
  args: {
    palette: palette('ocean', 'From trough to crest'),
    size: number(1, { min: 0.2, max: 5, unit: '×' }, 'How long the waves are'),
  },
  prepare({ count, x, y }, { palette: colors, size }) {
    return (pixels, { cycles }): void => {
      const time = fraction(cycles);
      for (let led = 0; led < count; led++) {
        const u = x[led] / size;
        const v = y[led] / size;
        const swell = wave(1.1 * u + 0.5 * v + 0.25 * wave(0.9 * v + time) - 3 * time);
        const chop = wave(2.3 * u - 1.2 * v - 4 * time);
        const backwash = wave(0.6 * u + 0.4 * v + time);
        const height = 0.55 * swell + 0.2 * chop + 0.25 * backwash;
        put(pixels, led, colors.at(1.1 * height * height));
      }
    };
  },
});
