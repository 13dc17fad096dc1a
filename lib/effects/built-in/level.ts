import { color, number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { wave } from '../drawing/curves';
import { BLACK, mix, put } from '../drawing/pixels';

export const level = defineEffect({
  name: 'level',
  summary: 'A bar that shows the numbers sent in msg.payload.',
  fed: 'value',
  reversible: true,
  args: {
    min: number(0, { min: -1e12, max: 1e12, usual: 0 }, 'The value of an empty bar'),
    max: number(100, { min: -1e12, max: 1e12, usual: 0 }, 'The value of a full bar'),
    palette: palette('traffic', 'From empty to full'),
    background: color(BLACK, 'The colour of the empty part'),
    glide: number(
      0.25,
      { min: 0, max: 3600, usual: 10, unit: 's' },
      'How long it takes to a new number',
    ),
    value: number(0, { min: -1e12, max: 1e12, usual: 0 }, 'What it shows until a number comes'),
  },
  tour: (part, { min, max }) => ({ value: min + (max - min) * wave(part) }),
  prepare({ count, steps, step }, { min, max, palette: colors, background }) {
    return (pixels, { value }): void => {
      const filled = steps * (max === min ? Number(value >= max) : (value - min) / (max - min));
      for (let led = 0; led < count; led++) {
        const tint = colors.at(step[led] / Math.max(steps - 1, 1));
        put(pixels, led, mix(background, tint, filled - step[led]));
      }
    };
  },
});
