import { palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { BLACK, mix, put } from '../drawing/pixels';

export const wipe = defineEffect({
  name: 'wipe',
  summary: 'Each colour in turn is drawn over the one before.',
  group: 'running',
  period: 12,
  reversible: true,
  args: { palette: palette('party') },
  prepare({ count, steps, step }, { palette: { colors } }) {
    // A single colour would only cover itself, so it takes turns with darkness.
    const coats = colors.length > 1 ? colors : [...colors, BLACK];
    const edge = Math.max(steps / 30, 1);
    return (pixels, { cycles }): void => {
      const turn = fraction(cycles) * coats.length;
      const going = coats[Math.floor(turn) % coats.length];
      const coming = coats[Math.floor(turn + 1) % coats.length];
      const front = fraction(turn) * (steps + edge);
      for (let led = 0; led < count; led++)
        put(pixels, led, mix(going, coming, (front - step[led]) / edge));
    };
  },
});
