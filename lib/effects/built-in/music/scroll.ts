import { BANDS } from '../../../music/measures';
import { LONGEST_PAST } from '../../../music/music';
import { number, palette } from '../../arguments';
import { defineEffect, type Draw } from '../../declaration';
import { ease } from '../../drawing/curves';
import type { Geometry } from '../../drawing/geometry';
import type { Palette } from '../../drawing/palette';
import { BLACK, dim, lighten, put } from '../../drawing/pixels';
import { bandAt, outward } from './places';

/** The bands in which the bass, the middle and the treble are heard. */
const RANGES = [
  [0, 1],
  [5, 7],
  [12, 14],
];
/** A strip's colours are worked out for so many moments, and shared by the LEDs between. */
const MOMENTS = 150;

export const scroll = defineEffect({
  name: 'scroll',
  summary: 'The sound runs outwards from the middle, or across a matrix.',
  needsMusic: true,
  args: {
    palette: palette('neon', 'From bass to treble'),
    seconds: number(2, { min: 0.2, max: LONGEST_PAST, unit: 's' }, 'How long it takes to the end'),
  },
  prepare: (geometry, { palette: colors, seconds }) =>
    (geometry.shape === 'surface' ? spectrogram : stream)(geometry, colors, seconds),
});

function stream(geometry: Geometry, colors: Palette, seconds: number): Draw {
  const places = outward(geometry);
  const tints = new Int32Array(MOMENTS + 1);
  return (pixels, { music }): void => {
    for (let moment = 0; moment <= MOMENTS; moment++) {
      const age = (seconds * moment) / MOMENTS;
      let tint = BLACK;
      for (let range = 0; range < RANGES.length; range++) {
        const loudness = Math.max(
          music.past(age, RANGES[range][0]),
          music.past(age, RANGES[range][1]),
        );
        tint = lighten(tint, dim(colors.at(range / 2), ease(0.1, 0.8, loudness)));
      }
      tints[moment] = tint;
    }
    for (let led = 0; led < geometry.count; led++)
      put(pixels, led, tints[Math.round(places[led] * MOMENTS)]);
  };
}

function spectrogram({ count, steps, step, up }: Geometry, colors: Palette, seconds: number): Draw {
  const columns = Array.from({ length: steps }, () => new Float32Array(BANDS));
  return (pixels, { music }): void => {
    columns.forEach((bands, column) => {
      const age = (seconds * (steps - 1 - column)) / steps;
      for (let band = 0; band < BANDS; band++) bands[band] = music.past(age, band);
    });
    for (let led = 0; led < count; led++) {
      const loudness = bandAt(columns[step[led]], up[led]);
      put(pixels, led, dim(colors.at(up[led]), ease(0.05, 0.8, loudness)));
    }
  };
}
