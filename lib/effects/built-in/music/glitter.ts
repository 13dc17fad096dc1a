import { BANDS } from '../../../music/measures';
import { color, palette } from '../../arguments';
import { defineEffect } from '../../declaration';
import { chance } from '../../drawing/noise';
import { dim, mix, put, WHITE } from '../../drawing/pixels';
import { loudestOf } from './places';

/** The part of the LEDs that sparkle when the treble is at its loudest. */
const MOST_SPARKLES = 0.2;

export const glitter = defineEffect({
  name: 'glitter',
  summary: 'The bass makes a glow, and the treble sparkles on it.',
  needsMusic: true,
  args: {
    palette: palette('ocean', 'The glow'),
    color: color(WHITE, 'The sparkles'),
  },
  prepare({ count, across }, { palette: colors, color: sparkle }) {
    return (pixels, { elapsed, music: { bands, onsets } }): void => {
      const glow = 0.8 * loudestOf(bands, 0, 3) ** 1.5;
      const treble = loudestOf(bands, 10, BANDS);
      for (let led = 0; led < count; led++) {
        const tint = dim(colors.around(across[led] / 2 + elapsed / 20), glow);
        // Each note chooses new LEDs, which go out one by one as it dies away.
        put(pixels, led, mix(tint, sparkle, 3 * (treble - chance(onsets, led) / MOST_SPARKLES)));
      }
    };
  },
});
