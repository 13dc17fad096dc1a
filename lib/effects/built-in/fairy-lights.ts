import { number, palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { wave } from '../drawing/curves';
import { BLACK, dim, put } from '../drawing/pixels';

export const fairyLights = defineEffect({
  name: 'fairy-lights',
  summary: 'A string of coloured bulbs, whose colours glow in turn.',
  group: 'calm',
  period: 5,
  args: {
    palette: palette('christmas'),
    spacing: number(
      2,
      { min: 1, max: 100, usual: 10, whole: true, unit: 'LEDs' },
      'From one bulb to the next',
    ),
    lowest: percent(35, 'The brightness between turns'),
  },
  prepare({ count, step, lane }, { palette: colors, spacing, lowest }) {
    const circuits = Math.max(colors.colors.length, 2);
    const floor = lowest / 100;
    // Rows of bulbs are offset against each other, like a net. -1 is the wire between them.
    const bulbs = step.map((column, led) => {
      const row = lane[led] / spacing;
      const bulb = (column + row) / spacing;
      return Number.isInteger(row) && Number.isInteger(bulb) ? bulb + row : -1;
    });
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const bulb = bulbs[led];
        const glow = floor + (1 - floor) * wave(cycles + 0.5 - bulb / circuits);
        put(pixels, led, bulb < 0 ? BLACK : dim(colors.nth(bulb), glow));
      }
    };
  },
});
