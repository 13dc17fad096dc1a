import { clamp } from '../../base/values';
import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, wave } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { eachParticle } from '../drawing/particles';
import { dim, WHITE } from '../drawing/pixels';

export const meteors = defineEffect({
  name: 'meteors',
  summary: 'Shooting stars that flare up and burn out in a starry sky.',
  group: 'nature',
  period: 2.5,
  reversible: true,
  args: {
    palette: palette('ice'),
    meteors: number(3, { min: 1, max: 12, whole: true }, 'How many at a time'),
  },
  prepare(geometry, { palette: colors, meteors: most }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const stars = grid.share(sideways ? 0.025 : 0.1);
    const slope = sideways * clamp(width / height, 0.6, 2);
    return (pixels, { cycles }): void => {
      grid.clear();
      eachParticle(stars, cycles / 3, (age, traits) => {
        const row = Math.floor(traits(11) * height);
        grid.light(grid.column(traits(10)), row, dim(0x606078, wave(age)));
      });
      eachParticle(most, cycles, (age, traits) => {
        const flown = age / (0.5 + 0.4 * traits(0));
        if (flown >= 1) return;
        const way = height * (0.6 + 0.4 * traits(1));
        const x = grid.column(traits(2)) + slope * way * (flown - 0.5);
        const y = height - (height - way) * traits(3) - way * flown;
        const flare = ease(0, 0.15, flown) * ease(1, 0.75, flown);
        const tail = way * Math.min(flown, sideways ? 0.7 : 0.35);
        grid.streak(x, y, -slope * tail, tail, dim(colors.at(0.25 + 0.5 * traits(4)), flare));
        grid.dot(x, y, dim(WHITE, flare), 1 + (flare * height) / 100);
      });
      grid.show(pixels);
    };
  },
});
