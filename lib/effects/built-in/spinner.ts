import { color } from '../arguments';
import { defineEffect } from '../declaration';
import { apart, ease, fraction } from '../drawing/curves';
import { dim, mix, put } from '../drawing/pixels';

export const spinner = defineEffect({
  name: 'spinner',
  summary: 'An arc that stretches and shrinks as it goes round: something is busy.',
  group: 'signals',
  period: 1.8,
  reversible: true,
  args: { color: color(0x2090ff, 'The arc'), background: color(0x001028, 'Its track') },
  prepare({ count, shape, steps, lanes, angle, along, x, y }, args) {
    const onSurface = shape === 'surface';
    const places = onSurface ? angle : along;
    const edge = onSurface ? 0.4 / Math.min(steps, lanes) : 1 / steps;
    const room = Math.min(Math.sqrt(steps / lanes), Math.sqrt(lanes / steps)) / 2;
    const track = x.map((right, led) =>
      onSurface ? ease(0.4, 0.15, Math.abs(Math.hypot(right, y[led]) / room - 0.8)) : 1,
    );
    return (pixels, { cycles }): void => {
      const part = fraction(cycles);
      const tail = fraction(0.3 * cycles + 0.7 * Math.floor(cycles)) + 0.7 * ease(0.4, 1, part);
      const half = 0.05 + 0.35 * (ease(0, 0.6, part) - ease(0.4, 1, part));
      for (let led = 0; led < count; led++) {
        const inside = (half - apart(places[led], tail + half)) / edge + 0.5;
        put(pixels, led, dim(mix(args.background, args.color, inside), track[led]));
      }
    };
  },
});
