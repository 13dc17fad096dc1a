import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { dim, put } from '../drawing/pixels';

export const scanner = defineEffect({
  name: 'scanner',
  summary: 'A light that sweeps from side to side and leaves a trail.',
  group: 'running',
  period: 3,
  args: { color: color(0xff0000, 'The colour'), trail: percent(35, 'The length of the trail', 1) },
  prepare({ count, steps, across }, args) {
    const trail = args.trail / 200;
    const halfWidth = Math.max(0.04, 1.2 / steps);
    return (pixels, { cycles }): void => {
      const time = fraction(cycles);
      const eye = 1 - Math.abs(2 * time - 1);
      for (let led = 0; led < count; led++) {
        // The eye passes each place twice in a cycle: on its way out, and on its way back.
        const place = across[led];
        const since = Math.min(fraction(time - place / 2), fraction(time + place / 2));
        const glow = ease(halfWidth, 0, Math.abs(place - eye));
        put(pixels, led, dim(args.color, Math.max(glow, 1 - since / trail)));
      }
    };
  },
});
