import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { wave } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { noise } from '../drawing/noise';
import { eachParticle } from '../drawing/particles';
import { dim, WHITE } from '../drawing/pixels';

export const snowfall = defineEffect({
  name: 'snowfall',
  summary: 'Flakes that sway down onto a drift.',
  group: 'nature',
  period: 7,
  reversible: true,
  args: {
    color: color(WHITE, 'The flakes'),
    background: color(0x000830, 'The sky'),
    density: percent(40, 'How heavily it snows', 1),
  },
  prepare(geometry, args) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const flakes = grid.share(args.density / (sideways ? 100 * Math.sqrt(8 * height) : 450));
    // Flakes keep a gentle pace on a long strip, and so take longer.
    const slowness = Math.max(Math.sqrt(height / 16), 1);
    return (pixels, { cycles }): void => {
      grid.clear(args.background);
      for (const nearness of [0.55, 1]) {
        eachParticle(flakes / 2, (nearness * cycles) / slowness + 9 * nearness, (age, traits) => {
          const sway = wave((2 + 2 * traits(1)) * slowness * age + traits(2)) - 0.5;
          const x = grid.column(traits(0)) + 2 * sway * sideways;
          const y = (height + 2) * (1 - age) - 1 + 2 * sway * (1 - sideways);
          grid.dot(x, y, dim(args.color, nearness));
        });
      }
      for (let column = 0; column < width; column++) {
        const depth = height * (0.03 + 0.1 * noise(column / 6, cycles / 2));
        for (let row = 0; row < depth; row++)
          grid.light(column, row, dim(args.color, 0.75 * Math.min(depth - row, 1)));
      }
      grid.show(pixels);
    };
  },
});
