import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { put } from '../drawing/pixels';

export const swirl = defineEffect({
  name: 'swirl',
  summary: 'A spiral of colours that turns about the centre.',
  group: 'colors',
  period: 8,
  reversible: true,
  args: {
    palette: palette('party'),
    arms: number(1, { min: 1, max: 12, whole: true }, 'How often the colours go round'),
    twist: number(0.8, { min: 0, max: 5 }, 'How tightly the spiral is wound'),
  },
  prepare({ count, angle, radius }, args) {
    const places = angle.map((turn, led) => turn * args.arms + radius[led] * args.twist);
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++)
        put(pixels, led, args.palette.around(places[led] - cycles));
    };
  },
});
