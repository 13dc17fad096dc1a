import { clamp } from '../../base/values';
import { palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction, wave } from '../drawing/curves';
import { Grid } from '../drawing/grid';

/** How often the slowest swings in a cycle. Each of the others swings once more than the last. */
const SLOWEST = 10;

export const pendulums = defineEffect({
  name: 'pendulums',
  summary: 'Lights that swing out of step, through patterns, and into line again.',
  group: 'running',
  period: 70,
  args: { palette: palette('rainbow') },
  prepare(geometry, { palette: colors }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const bobs = sideways ? Math.min(width, 16) : clamp(Math.round((width * height) / 7), 2, 10);
    const radius = sideways ? 0.7 + width / bobs / 2 : 1.2 + height / 120;
    return (pixels, { cycles }): void => {
      grid.clear();
      for (let bob = 0; bob < bobs; bob++) {
        const swing = wave(fraction(cycles) * (SLOWEST + bob));
        const tint = colors.around(bob / bobs);
        if (sideways)
          grid.dot((bob * (width - 1)) / (bobs - 1), swing * (height - 1), tint, radius);
        else
          for (let side = 0; side < width; side++)
            grid.dot(side, swing * (height - 1), tint, radius);
      }
      grid.show(pixels);
    };
  },
});
