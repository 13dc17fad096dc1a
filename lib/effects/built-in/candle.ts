import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { noise } from '../drawing/noise';
import { dim, mix, put } from '../drawing/pixels';

export const candle = defineEffect({
  name: 'candle',
  summary: 'Warm light that flickers now and then.',
  group: 'nature',
  period: 1,
  args: {
    color: color(0xffa030, 'The flame at its brightest'),
    flicker: percent(50, 'How much it flickers'),
  },
  prepare({ count, x, y }, args) {
    // A flame that sinks also gets redder.
    const ember = mix(args.color & 0xff0000, args.color, 0.55);
    return (pixels, { cycles }): void => {
      const draught = 0.35 + 0.65 * noise(0.6 * cycles, 7);
      const shared = noise(8 * cycles, 21);
      for (let led = 0; led < count; led++) {
        const own = noise(3 * x[led] + 60, 2 * y[led] + 4 * cycles);
        const gust = 0.45 * shared + 0.55 * own;
        const dip = (args.flicker / 60) * draught * gust * gust;
        put(pixels, led, dim(mix(args.color, ember, dip), 1 - dip));
      }
    };
  },
});
