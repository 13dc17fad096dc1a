import { color, number } from '../arguments';
import { defineEffect } from '../declaration';
import { apart, fraction } from '../drawing/curves';
import { BLACK, mix, put } from '../drawing/pixels';

export const chase = defineEffect({
  name: 'chase',
  summary: 'Evenly spaced lights that run along, as round a theatre sign.',
  group: 'running',
  period: 0.8,
  reversible: true,
  args: {
    color: color(0xffc060, 'The colour of the lights'),
    background: color(BLACK, 'The colour between them'),
    spacing: number(
      6,
      { min: 2, max: 1000, usual: 30, unit: 'LEDs' },
      'From one light to the next',
    ),
  },
  prepare({ count, shape, steps, step, lane }, args) {
    // A ring has no end at which a shorter gap could hide.
    const spacing =
      shape === 'ring' ? steps / Math.max(Math.round(steps / args.spacing), 1) : args.spacing;
    const reach = 0.5 + spacing / 6;
    return (pixels, { cycles }): void => {
      const time = fraction(cycles);
      for (let led = 0; led < count; led++) {
        const distance = apart((step[led] + lane[led]) / spacing, time) * spacing;
        put(pixels, led, mix(args.background, args.color, reach - distance));
      }
    };
  },
});
