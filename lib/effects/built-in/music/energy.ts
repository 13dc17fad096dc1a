import { color, palette } from '../../arguments';
import { defineEffect } from '../../declaration';
import { dim, mix, put, WHITE } from '../../drawing/pixels';
import { outward, outwardStep } from './places';

export const energy = defineEffect({
  name: 'energy',
  summary: 'A bar that grows from the middle with the loudness.',
  needsMusic: true,
  args: {
    palette: palette('sunset', 'From the middle outwards'),
    peak: color(WHITE, 'The mark of the latest peak'),
  },
  prepare(geometry, { palette: colors, peak: mark }) {
    const places = outward(geometry);
    const step = outwardStep(geometry);
    return (pixels, { music: { level, peak, pulse } }): void => {
      // Steepened, since most music stays near its loudest and would hardly move the bar.
      const [end, top] = [level ** 1.5, peak ** 1.5];
      const brightness = 0.7 + 0.3 * pulse;
      for (let led = 0; led < geometry.count; led++) {
        const place = places[led];
        const bar = dim(colors.at(place), brightness * Math.min((end - place) / step, 1));
        put(pixels, led, mix(bar, mark, Math.min(1 - Math.abs(place - top) / step, 4 * top)));
      }
    };
  },
});
