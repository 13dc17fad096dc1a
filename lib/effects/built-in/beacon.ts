import { color, number } from '../arguments';
import { defineEffect } from '../declaration';
import { apart, ease, fraction } from '../drawing/curves';
import { dim, mix, put, WHITE } from '../drawing/pixels';

export const beacon = defineEffect({
  name: 'beacon',
  summary: 'Beams that go round, as on a lighthouse or a breakdown lorry.',
  group: 'signals',
  period: 2,
  reversible: true,
  args: {
    color: color(0xff9000, 'The colour'),
    beams: number(2, { min: 1, max: 6, whole: true }, 'How many beams'),
  },
  prepare({ count, shape, angle, radius }, args) {
    const bulb = radius.map((distance) => (shape === 'surface' ? ease(0.3, 0.05, distance) : 0));
    return (pixels, { cycles }): void => {
      const turn = fraction(cycles);
      for (let led = 0; led < count; led++) {
        const beam = Math.max(ease(0.38, 0, apart((angle[led] - turn) * args.beams, 0)), bulb[led]);
        put(pixels, led, dim(mix(args.color, WHITE, 2.5 * beam - 2.15), beam));
      }
    };
  },
});
