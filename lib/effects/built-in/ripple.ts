import { color, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { mix, put } from '../drawing/pixels';

const DROPS = 4;

export const ripple = defineEffect({
  name: 'ripple',
  summary: 'Rings that spread as from drops on water.',
  group: 'calm',
  period: 3,
  args: { palette: palette('ice'), background: color(0x001040, 'The colour of the water') },
  prepare({ count, shape, steps, x, y }, { palette: colors, background }) {
    const thickness = Math.max(shape === 'surface' ? 0.08 : 0.13, 1.5 / steps);
    return (pixels, { cycles }): void => {
      const rings = Array.from({ length: DROPS }, (_, drop) => {
        const time = cycles + drop / DROPS;
        const age = fraction(time);
        const origin = Math.floor(chance(drop, Math.floor(time)) * count);
        return {
          origin,
          radius: 0.75 * age,
          strength: ease(0, 0.05, age) * (1 - age * age),
          tint: colors.at(0.3 + 0.7 * chance(origin, drop)),
        };
      });
      for (let led = 0; led < count; led++) {
        let light = background;
        for (const { origin, radius, strength, tint } of rings) {
          const distance = Math.sqrt((x[led] - x[origin]) ** 2 + (y[led] - y[origin]) ** 2);
          light = mix(light, tint, strength * ease(thickness, 0, Math.abs(distance - radius)));
        }
        put(pixels, led, light);
      }
    };
  },
});
