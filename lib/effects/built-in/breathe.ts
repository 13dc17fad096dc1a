import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { dim, fill } from '../drawing/pixels';

export const breathe = defineEffect({
  name: 'breathe',
  summary: 'One colour that swells and fades like calm breath.',
  group: 'calm',
  period: 5,
  uniform: true,
  args: {
    color: color(0x40a0ff, 'The colour'),
    lowest: percent(20, 'The brightness between breaths'),
  },
  prepare(_, args) {
    const floor = args.lowest / 100;
    return (pixels, { cycles }): void => {
      // Breathing in takes two fifths of the time, and breathing out the rest.
      const part = fraction(cycles);
      const depth = part < 0.4 ? ease(0, 0.4, part) : ease(1, 0.4, part);
      fill(pixels, dim(args.color, floor + (1 - floor) * depth));
    };
  },
});
