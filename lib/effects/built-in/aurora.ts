import { palette } from '../arguments';
import { defineEffect } from '../declaration';
import { ease } from '../drawing/curves';
import { noise } from '../drawing/noise';
import { dim, put } from '../drawing/pixels';

export const aurora = defineEffect({
  name: 'aurora',
  summary: 'Curtains of northern light.',
  group: 'nature',
  period: 6,
  args: { palette: palette('aurora', 'From the hem of the curtain upwards') },
  prepare({ count, shape, x, y, up }, { palette: colors }) {
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const u = x[led];
        const drift = noise(1.5 * u + 0.3 * cycles, cycles + 40);
        const rays = noise(7 * u + 2 * drift + y[led] - cycles, 1.5 * cycles);
        if (shape === 'surface') {
          const above = up[led] - 0.55 * drift;
          const curtain = ease(-0.15, 0.05, above) * ease(0.5 + 0.6 * rays, 0, above);
          put(pixels, led, dim(colors.at(1.5 * above), curtain * (0.55 + 0.55 * rays)));
        } else {
          const curtain = ease(
            0,
            0.75,
            noise(2 * u - 0.5 * cycles, 2 * y[led] + 0.7 * cycles + 80),
          );
          put(
            pixels,
            led,
            dim(
              colors.at(1.2 * drift * drift * drift),
              (0.3 + 0.7 * curtain) * (0.6 + 0.55 * rays),
            ),
          );
        }
      }
    };
  },
});
