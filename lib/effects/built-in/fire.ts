import { palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { noise } from '../drawing/noise';
import { dim, put } from '../drawing/pixels';

export const fire = defineEffect({
  name: 'fire',
  summary: 'Flames that rise from the bottom, or from the start of a strip.',
  group: 'nature',
  period: 0.5,
  reversible: true,
  args: {
    palette: palette('fire', 'From cool to hot'),
    height: percent(80, 'How high the flames reach', 10),
  },
  prepare({ count, shape, x, up }, { palette: colors, height }) {
    // A strip is one flame seen from the side, so nothing varies across it.
    const sideways = x.map((value) => (shape === 'line' ? 0 : 5 * value));
    const rise = up.map((value) => (100 * value) / height);
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const u = sideways[led];
        const v = rise[led];
        const tongues = noise(u, 2.2 * v - 1.3 * cycles);
        const flicker = noise(2.1 * u + 31, 5.5 * v - 3.4 * cycles);
        const heat = 0.8 - 0.72 * v + (0.7 + 0.2 * v) * (0.6 * tongues + 0.4 * flicker - 0.62);
        put(pixels, led, dim(colors.at(heat - 0.05), 7 * heat));
      }
    };
  },
});
