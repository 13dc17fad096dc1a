import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction, wave } from '../drawing/curves';
import { put } from '../drawing/pixels';

export const plasma = defineEffect({
  name: 'plasma',
  summary: 'Bands of colour that fold into each other.',
  group: 'colors',
  period: 20,
  args: {
    palette: palette('neon'),
    size: number(1, { min: 0.2, max: 5, unit: '×' }, 'How broad the bands are'),
  },
  prepare({ count, x, y }, { palette: colors, size }) {
    return (pixels, { cycles }): void => {
      const time = fraction(cycles);
      const eyeX = wave(time) - 0.5;
      const eyeY = wave(2 * time + 0.2) - 0.5;
      for (let led = 0; led < count; led++) {
        const u = x[led] / size;
        const v = y[led] / size;
        const height =
          wave(0.7 * u + 2 * time) +
          wave(0.4 * u - 0.8 * v - 3 * time) +
          wave(1.1 * Math.sqrt((u - eyeX) ** 2 + (v - eyeY) ** 2) - time);
        put(pixels, led, colors.around(0.55 * height + time));
      }
    };
  },
});
