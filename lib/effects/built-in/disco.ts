import { palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { dim, put } from '../drawing/pixels';

export const disco = defineEffect({
  name: 'disco',
  summary: 'The tiles of a dance floor, which light up to a steady beat.',
  group: 'party',
  period: 0.5,
  args: { palette: palette('party'), density: percent(60, 'How many tiles are lit', 1) },
  prepare({ count, steps, lanes, step, lane }, { palette: colors, density }) {
    const side = Math.max(
      Math.round(lanes > 1 ? Math.sqrt(steps * lanes) / 4 : Math.sqrt(steps) / 1.5),
      1,
    );
    const tiles = step.map(
      (column, led) => Math.floor(column / side) + steps * Math.floor(lane[led] / side),
    );
    return (pixels, { cycles }): void => {
      const beat = Math.floor(cycles);
      const fading = 1.1 - 0.5 * fraction(cycles);
      for (let led = 0; led < count; led++) {
        const luck = (100 * chance(tiles[led], beat)) / density;
        const tint = colors.nth(Math.floor(luck * colors.colors.length));
        put(pixels, led, dim(tint, luck < 1 ? fading : 0.2));
      }
    };
  },
});
