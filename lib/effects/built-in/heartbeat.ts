import { color } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { dim, put } from '../drawing/pixels';

export const heartbeat = defineEffect({
  name: 'heartbeat',
  summary: 'A double pulse that spreads from the centre.',
  group: 'party',
  period: 1,
  args: { color: color(0xff1030, 'The colour') },
  prepare({ count, radius }, args) {
    const pulse = (since: number): number => ease(0, 0.06, since) * ease(0.34, 0.06, since);
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const part = fraction(cycles - 0.12 * radius[led]);
        const beat = Math.max(pulse(part), 0.75 * pulse(part - 0.3));
        put(pixels, led, dim(args.color, 0.25 + 0.75 * beat * (1 - 0.3 * radius[led])));
      }
    };
  },
});
