import { color, flag, number } from '../arguments';
import { defineEffect } from '../declaration';
import { Palette } from '../drawing/palette';
import { put } from '../drawing/pixels';

const DAWN = [0x000000, 0x500c08, 0xa02808, 0xe86010, 0xffa038, 0xffd088];

export const sunrise = defineEffect({
  name: 'sunrise',
  summary: 'From darkness through red and gold to daylight, where it stays.',
  args: {
    minutes: number(15, { min: 0.01, max: 1440, usual: 60, unit: 'min' }, 'How long it takes'),
    color: color(0xfff0d8, 'The daylight at the end'),
    sunset: flag(false, 'Go from daylight to darkness instead'),
  },
  movesFor: ({ minutes }) => minutes * 60,
  tour: (part, { minutes }) => ({ elapsed: part * minutes * 60 }),
  prepare({ count, shape, across, up }, args) {
    const sky = new Palette([...DAWN, args.color]);
    // The light starts in the middle of the horizon, and reaches the farthest LED this much later.
    const lag = 0.35;
    const delays = across.map((place, led) =>
      shape === 'line'
        ? 2 * lag * Math.abs(place - 0.5)
        : (lag * Math.hypot(place - 0.5, up[led])) / Math.hypot(0.5, 1),
    );
    return (pixels, { elapsed }): void => {
      const part = Math.min(elapsed / (args.minutes * 60), 1);
      const day = args.sunset ? 1 - part : part;
      for (let led = 0; led < count; led++)
        put(pixels, led, sky.at((day - delays[led]) / (1 - delays[led])));
    };
  },
});
