import { palette } from '../../arguments';
import { defineEffect } from '../../declaration';
import { ease } from '../../drawing/curves';
import { dim, put } from '../../drawing/pixels';
import { bandAt, outward } from './places';

export const spectrum = defineEffect({
  name: 'spectrum',
  summary: 'Each pitch lights its own place, from bass to treble.',
  needsMusic: true,
  reversible: true,
  args: { palette: palette('rainbow', 'From bass to treble') },
  prepare(geometry, { palette: colors }) {
    const pitch = geometry.shape === 'line' ? geometry.across : outward(geometry);
    return (pixels, { music: { bands } }): void => {
      for (let led = 0; led < geometry.count; led++)
        put(pixels, led, dim(colors.at(pitch[led]), ease(0, 0.85, bandAt(bands, pitch[led]))));
    };
  },
});
