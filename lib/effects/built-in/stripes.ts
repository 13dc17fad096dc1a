import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { mix, put } from '../drawing/pixels';

export const stripes = defineEffect({
  name: 'stripes',
  summary: 'Blocks of unmixed colour that slide along.',
  group: 'running',
  period: 4,
  reversible: true,
  args: {
    palette: palette('christmas'),
    width: number(
      4,
      { min: 1, max: 1000, usual: 30, whole: true, unit: 'LEDs' },
      'The width of a block',
    ),
  },
  prepare({ count, step, lane }, { palette: colors, width }) {
    const length = width * colors.colors.length;
    const pattern = Int32Array.from({ length }, (_, place) =>
      colors.nth(Math.floor(place / width)),
    );
    return (pixels, { cycles }): void => {
      const shift = fraction(-cycles) * length;
      const whole = Math.floor(shift);
      for (let led = 0; led < count; led++) {
        const place = step[led] + lane[led] + whole;
        put(
          pixels,
          led,
          mix(pattern[place % length], pattern[(place + 1) % length], shift - whole),
        );
      }
    };
  },
});
