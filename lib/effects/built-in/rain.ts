import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { dim, mix, put, WHITE } from '../drawing/pixels';

export const rain = defineEffect({
  name: 'rain',
  summary: 'Streaks that fall, each at its own pace.',
  period: 2,
  args: { color: color(0x20ff50, 'The colour'), density: percent(60, 'How heavy the rain is', 1) },
  prepare({ count, shape, step, across, up }, args) {
    // A surface has a stream in each column. Elsewhere a few streams share the same LEDs.
    const streams = shape === 'surface' ? 1 : shape === 'ring' ? 4 : 7;
    const column = step.map((place, led) =>
      shape === 'surface' ? place : Number(shape === 'ring' && across[led] > 0.5) * streams,
    );
    const fallen = up.map((height, led) => {
      // Round a ring, drops run from the middle of the top to the middle of the bottom.
      const outwards = Math.abs(across[led] - 0.5);
      return shape === 'ring'
        ? (1 - height + (height > 0.5 ? outwards : 1 - outwards)) / 2
        : 1 - height;
    });
    const length = shape === 'surface' ? 0.45 : 0.15;
    const paces = new Float32Array(count + 2 * streams).map(
      (_, stream) => 0.45 + 0.55 * chance(stream, -3),
    );
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        let glow = 0;
        for (let stream = column[led]; stream < column[led] + streams; stream++) {
          const time = cycles * paces[stream] + stream * 0.618 - fallen[led] / 1.5;
          const behind = (1.5 * fraction(time)) / length;
          if (behind < 1 && 100 * chance(stream, Math.floor(time)) < args.density) {
            glow = Math.max(glow, Math.min(8 * behind, 1.14 * (1 - behind)));
          }
        }
        put(pixels, led, dim(mix(args.color, WHITE, 3 * glow - 2.3), glow));
      }
    };
  },
});
