import { clamp } from '../../base/values';
import { flag, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { wave } from '../drawing/curves';
import { dim, put } from '../drawing/pixels';

export const tunnel = defineEffect({
  name: 'tunnel',
  summary: 'Rings of colour that come towards you, through a winding tunnel.',
  group: 'colors',
  period: 1.2,
  args: { palette: palette('neon'), inwards: flag(false, 'Go backwards') },
  prepare({ count, shape, steps, x, y, up }, { palette: colors, inwards }) {
    const rings = clamp(Math.sqrt(steps) / 2.2, 1.2, 4);
    const farthest = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0.5);
    return (pixels, { cycles }): void => {
      const eyeX = 0.5 * farthest * (wave(cycles / 9 + 0.25) - 0.5);
      const eyeY = shape === 'surface' ? 0.25 * (wave(cycles / 7 + 0.25) - 0.5) : 0;
      for (let led = 0; led < count; led++) {
        // All of a ring is equally far from its centre, so there the far end is at the bottom.
        const below = shape === 'ring' ? up[led] : y[led] - eyeY;
        const distance = Math.sqrt((x[led] - eyeX) ** 2 + below ** 2) / farthest;
        const depth = 1.6 * rings * Math.sqrt(distance) + (inwards ? cycles : -cycles);
        const light = (0.15 + 1.1 * wave(depth)) * Math.min(0.3 + 2.5 * distance, 1);
        put(pixels, led, dim(colors.nth(Math.floor(depth)), light));
      }
    };
  },
});
