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
  prepare({ count, shape, across, angle, radius }, args) {
    // A strip sees the turning disc from its edge: wide in the middle, crowded towards both ends.
    const places =
      shape === 'line'
        ? across.map((part) => (Math.asin(1.9 * part - 0.95) / Math.PI) * (args.arms + args.twist))
        : angle.map((turn, led) => turn * args.arms + radius[led] * args.twist);
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++)
        put(pixels, led, args.palette.around(places[led] - cycles));
    };
  },
});
