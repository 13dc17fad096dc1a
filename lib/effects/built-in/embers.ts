import { palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { noise } from '../drawing/noise';
import { dim, put } from '../drawing/pixels';

export const embers = defineEffect({
  name: 'embers',
  summary: 'Coals that glow up wherever a draught passes.',
  group: 'nature',
  period: 2.5,
  args: { palette: palette('fire', 'From cool to hot'), heat: percent(50, 'How hot they are') },
  prepare({ count, lanes, x, y, step, lane }, { palette: colors, heat }) {
    const coalSize = Math.max(lanes / 12, 1.7);
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const coal = noise(
          step[led] / coalSize + 0.1 * cycles,
          lane[led] / coalSize + 0.35 * cycles,
        );
        const draught = noise(1.8 * x[led] - cycles, 1.8 * y[led] + 0.7 * cycles + 40);
        const glow = coal * (0.3 + draught * draught) * (0.35 + heat / 100);
        put(pixels, led, dim(colors.at(glow - 0.08), 0.15 + 3.5 * glow));
      }
    };
  },
});
