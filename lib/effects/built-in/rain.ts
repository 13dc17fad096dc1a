import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { dim, mix, put, WHITE } from '../drawing/pixels';

/** A surface has a stream of drops in each column. Elsewhere several share the same LEDs. */
const STREAMS = { surface: 1, ring: 4, line: 7 };
/** From one drop of a stream to the next, in heights of the layout. */
const SPACING = 1.5;

export const rain = defineEffect({
  name: 'rain',
  summary: 'Streaks that fall, each at its own pace.',
  group: 'nature',
  period: 2,
  args: { color: color(0x20ff50, 'The colour'), density: percent(60, 'How heavy the rain is', 1) },
  prepare({ count, shape, step, across, up }, args) {
    const streams = STREAMS[shape];
    const firstStream = step.map((column, led) => {
      if (shape === 'surface') return column;
      return shape === 'ring' && across[led] > 0.5 ? streams : 0;
    });
    const fallen = up.map((height, led) => {
      if (shape !== 'ring') return 1 - height;
      // Round a ring, drops run from the middle of the top to the middle of the bottom.
      const outwards = Math.abs(across[led] - 0.5);
      return (1 - height + (height > 0.5 ? outwards : 1 - outwards)) / 2;
    });
    const length = shape === 'surface' ? 0.45 : 0.15;
    const paces = new Float32Array(count + 2 * streams).map(
      (_, stream) => 0.45 + 0.55 * chance(stream, -3),
    );

    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        let glow = 0;
        for (let stream = firstStream[led]; stream < firstStream[led] + streams; stream++) {
          const drops = cycles * paces[stream] + stream * 0.618 - fallen[led] / SPACING;
          const behind = (SPACING * fraction(drops)) / length;
          if (behind < 1 && 100 * chance(stream, Math.floor(drops)) < args.density) {
            glow = Math.max(glow, Math.min(8 * behind, 1.14 * (1 - behind)));
          }
        }
        put(pixels, led, dim(mix(args.color, WHITE, 3 * glow - 2.3), glow));
      }
    };
  },
});
