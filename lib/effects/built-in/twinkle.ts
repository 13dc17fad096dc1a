import { color, palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { BLACK, mix, put } from '../drawing/pixels';

export const twinkle = defineEffect({
  name: 'twinkle',
  summary: 'Single LEDs that light up and fade like stars.',
  group: 'calm',
  period: 3,
  args: {
    palette: palette('warm'),
    density: percent(40, 'How many LEDs are lit at a time', 1),
    background: color(BLACK, 'The colour between the stars'),
  },
  prepare({ count }, { palette: colors, density, background }) {
    const offsets = new Float32Array(count).map((_, led) => chance(led, -7));
    const paces = new Float32Array(count).map((_, led) => 0.7 + 0.6 * chance(led, -8));
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const time = cycles * paces[led] + offsets[led];
        const luck = (100 * chance(led, Math.floor(time))) / density;
        const part = fraction(time);
        const glow = luck < 1 ? ease(0, 0.2, part) * ease(1, 0.2, part) : 0;
        put(pixels, led, mix(background, colors.at(luck), glow));
      }
    };
  },
});
