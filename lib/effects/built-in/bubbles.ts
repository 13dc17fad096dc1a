import { color, number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, wave } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { eachParticle } from '../drawing/particles';
import { dim, type Packed } from '../drawing/pixels';

export const bubbles = defineEffect({
  name: 'bubbles',
  summary: 'Bubbles that wobble upwards, swell and pop.',
  group: 'calm',
  period: 5,
  reversible: true,
  args: {
    palette: palette('pastel'),
    background: color(0x002050, 'The water'),
    bubbles: number(5, { min: 1, max: 20, whole: true }, 'How many at a time'),
  },
  prepare(geometry, { palette: colors, background, bubbles: most }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const largest = sideways ? Math.sqrt(width * height) / 6 : Math.sqrt(height) / 3;

    const drawSkin = (x: number, y: number, radius: number, tint: Packed): void => {
      const points = sideways ? Math.ceil(7 * radius) + 3 : 2;
      for (let point = 0; point < points; point++) {
        const turn = point / points;
        const [right, down] = [2 * wave(turn + 0.25) - 1, 2 * wave(turn) - 1];
        const shine = dim(tint, 0.8 - 0.2 * down);
        grid.dot(x + radius * right * sideways, y - radius * down, shine);
      }
      if (!sideways) grid.dot(x, y, dim(tint, 0.45), radius + 0.5);
    };

    return (pixels, { cycles }): void => {
      grid.clear(background);
      eachParticle(Math.min(most, grid.share(1 / 16)), cycles, (age, traits) => {
        const popped = ease(0.93, 1, age);
        const radius = largest * (0.4 + 0.6 * traits(1)) * (0.3 + 0.7 * age + 0.8 * popped);
        const x = grid.column(traits(0)) + sideways * largest * (wave(2 * age + traits(2)) - 0.5);
        const y = height * (0.65 + 0.3 * traits(3)) * age * (0.6 + 0.4 * age) - 1;
        drawSkin(x, y, radius, dim(colors.at(traits(4)), 1 - popped));
      });
      grid.show(pixels);
    };
  },
});
