import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { put } from '../drawing/pixels';

export const rainbow = defineEffect({
  name: 'rainbow',
  summary: 'Every hue, moving along.',
  group: 'colors',
  period: 10,
  reversible: true,
  args: {
    palette: palette('rainbow'),
    repeat: number(1, { min: 0.1, max: 100, usual: 10, unit: '×' }, 'How often the colours fit in'),
  },
  prepare({ count, along }, { palette: colors, repeat }) {
    return (pixels, { cycles }): void => {
      const shift = fraction(cycles);
      for (let led = 0; led < count; led++)
        put(pixels, led, colors.around(along[led] * repeat - shift));
    };
  },
});
