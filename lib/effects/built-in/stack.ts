import { palette } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { chance } from '../drawing/noise';

/** The part of a cycle in which the stack is built. In the rest it slides away. */
const BUILDING = 0.88;

export const stack = defineEffect({
  name: 'stack',
  summary: 'Blocks that drop and pile up until all is full.',
  group: 'running',
  period: 14,
  reversible: true,
  args: { palette: palette('party') },
  prepare(geometry, { palette: colors }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const tall = Math.ceil(height / (sideways ? 8 : 12));
    const wide = sideways ? Math.max(tall, 2) : 1;
    const layers = Math.ceil(height / tall);
    return (pixels, { cycles }): void => {
      const time = fraction(cycles) / BUILDING;
      const sunk = height * ease(1.03, 1 / BUILDING, time);
      grid.clear();
      for (let left = 0; left < width; left += wide) {
        for (let layer = 0; layer < layers; layer++) {
          const luck = chance(Math.floor(cycles) + 64 * left, layer);
          const fallen = Math.min((time * layers - layer - 0.6 * luck * sideways) / 0.9 + 0.5, 1);
          if (fallen <= 0) break;
          const bottom = Math.round(height - (height - layer * tall) * fallen * fallen - sunk);
          const tint = colors.nth(layer + Math.floor(cycles) + (2 * sideways * left) / wide);
          for (let cell = 0; cell < wide * tall; cell++)
            grid.light(left + (cell % wide), bottom + Math.floor(cell / wide), tint);
        }
      }
      grid.show(pixels);
    };
  },
});
