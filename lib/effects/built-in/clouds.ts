import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease } from '../drawing/curves';
import { noise } from '../drawing/noise';
import { dim, mix, put, WHITE } from '../drawing/pixels';

export const clouds = defineEffect({
  name: 'clouds',
  summary: 'Clouds that drift across a summer sky.',
  group: 'nature',
  period: 8,
  reversible: true,
  args: {
    color: color(WHITE, 'The clouds'),
    background: color(0x1070ff, 'The sky'),
    cover: percent(45, 'How much of the sky they hide'),
  },
  prepare({ count, x, y }, args) {
    const edge = 0.8 - (0.7 * args.cover) / 100;
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const bank = noise(2 * x[led] - cycles, 3.5 * y[led] + 0.15 * cycles);
        const wisps = noise(6 * x[led] - 3.8 * cycles, 8 * y[led] + 50 - 0.4 * cycles);
        const thickness = 0.7 * bank + 0.3 * wisps - edge;
        // The thick of a cloud lies in its own shade.
        const cloud = dim(args.color, 1.15 - 0.9 * thickness);
        put(pixels, led, mix(args.background, cloud, ease(-0.04, 0.16, thickness)));
      }
    };
  },
});
