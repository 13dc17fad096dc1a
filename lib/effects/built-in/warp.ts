import { palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { Grid } from '../drawing/grid';
import { eachParticle } from '../drawing/particles';
import { dim } from '../drawing/pixels';

export const warp = defineEffect({
  name: 'warp',
  summary: 'Stars that rush past from the centre, as seen from a spaceship.',
  group: 'running',
  period: 2.2,
  args: { palette: palette('ice', 'From far to near'), density: percent(40, 'How many stars', 1) },
  prepare(geometry, { palette: colors, density }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const stars = Math.ceil((density / 100) * Math.sqrt(width * height) * (sideways ? 2.5 : 1.8));
    const [middleX, middleY] = [(width - 1) / 2, (height - 1) / 2];
    // Perspective: a star at an even speed seems to creep at first, and then to race.
    const outAt = (age: number): number => 0.1 + 0.3 * age + 0.7 * age ** 4;
    return (pixels, { cycles }): void => {
      grid.clear();
      eachParticle(stars, cycles, (age, traits) => {
        const bearing = 2 * Math.PI * traits(0);
        const toX = sideways * middleX * Math.sin(bearing) * 1.5;
        const toY = middleY * (sideways ? 1.5 * Math.cos(bearing) : Math.sign(Math.cos(bearing)));
        const [out, tail] = [outAt(age), outAt(age - 0.12) - outAt(age)];
        const x = sideways ? middleX + toX * out : grid.column(traits(1));
        const light = dim(colors.at(age), 2 * age);
        grid.streak(x, middleY + toY * out, toX * tail, toY * tail, light);
      });
      grid.show(pixels);
    };
  },
});
