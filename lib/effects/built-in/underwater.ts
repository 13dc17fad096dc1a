import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { noise } from '../drawing/noise';
import { put } from '../drawing/pixels';

export const underwater = defineEffect({
  name: 'underwater',
  summary: 'The net of sunlight that dances on the floor of a pool.',
  group: 'calm',
  period: 4,
  args: {
    palette: palette('ocean', 'From shade to light'),
    size: number(1, { min: 0.2, max: 5, unit: '×' }, 'How wide the net is'),
  },
  prepare({ count, steps, x, y }, { palette: colors, size }) {
    const scale = Math.min(steps / 5, 3) / size;
    // Bright along the line where smooth hills are at half their height.
    const ridge = (height: number): number => Math.max(1 - 4.5 * Math.abs(height - 0.5), 0) ** 2;
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const [u, v] = [scale * x[led], scale * y[led]];
        const one = ridge(noise(u + 0.6 * cycles, v + 0.45 * cycles));
        const other = ridge(noise(0.8 * (u - v) - 0.5 * cycles + 60, 0.8 * (u + v) - 0.3 * cycles));
        put(pixels, led, colors.at(0.55 * (one + other)));
      }
    };
  },
});
