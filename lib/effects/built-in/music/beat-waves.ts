import { number, palette } from '../../arguments';
import { defineEffect } from '../../declaration';
import { BLACK, dim, lighten, put } from '../../drawing/pixels';
import { outward, outwardStep } from './places';

/** The length of a wave's tail, as a part of the whole way. */
const TAIL = 0.3;

export const beatWaves = defineEffect({
  name: 'beat-waves',
  summary: 'Every beat sends a wave outwards from the middle.',
  needsMusic: true,
  args: {
    palette: palette('party'),
    seconds: number(1, { min: 0.2, max: 3, unit: 's' }, 'How long a wave takes to the end'),
  },
  prepare(geometry, { palette: colors, seconds }) {
    const places = outward(geometry);
    const step = outwardStep(geometry);
    return (pixels, { music: { beatAges, beats } }): void => {
      // A wave is born some way out, so that the beat itself is a flash.
      const fronts = beatAges.map((age) => TAIL / 2 + age / seconds);
      for (let led = 0; led < geometry.count; led++) {
        let tint = BLACK;
        for (let wave = 0; wave < fronts.length; wave++) {
          const behind = fronts[wave] - places[led];
          if (behind > TAIL) break;
          const strength = Math.min(1 + behind / step, 1.3 * (1 - behind / TAIL));
          tint = lighten(tint, dim(colors.nth(beats - wave), strength));
        }
        put(pixels, led, tint);
      }
    };
  },
});
