import { clamp } from '../../base/values';
import { palette, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { Grid } from '../drawing/grid';
import { noise } from '../drawing/noise';
import { eachParticle } from '../drawing/particles';
import { dim, lighten, put } from '../drawing/pixels';

export const fire = defineEffect({
  name: 'fire',
  summary: 'Flames and sparks that rise from the bottom, or from the start of a strip.',
  group: 'nature',
  period: 0.5,
  reversible: true,
  args: {
    palette: palette('fire', 'From cool to hot'),
    height: percent(80, 'How high the flames reach', 10),
  },
  prepare(geometry, { palette: colors, height }) {
    const { count, shape, x, up } = geometry;
    const sparks = new Grid(geometry);
    const sparkCount = Math.sqrt(sparks.width * sparks.height) / 3;
    const isLine = shape === 'line';
    // A strip has no room for tongues side by side, so they follow each other, more and sharper.
    const sideways = x.map((value) => (isLine ? 0 : 5 * value));
    const tongueCount = isLine ? clamp(Math.sqrt(sparks.height), 2.2, 14) : 2.2;
    const [unrest, pace] = isLine ? [1.15, tongueCount / 3.6] : [0.7, 1.3];
    const rise = up.map((value) => (100 * value) / height);

    return (pixels, { cycles }): void => {
      sparks.clear();
      eachParticle(sparkCount, cycles / 3, (age, traits) => {
        const column = sparks.column(traits(0)) + 3 * sparks.sideways * age * (traits(1) - 0.5);
        const row = sparks.height * (height / 100) * (0.15 + (0.7 + 0.6 * traits(2)) * age);
        sparks.streak(
          column,
          row,
          0,
          -sparks.height / 30,
          dim(colors.at(1.1 - age), 3 * (1 - age)),
        );
      });
      for (let led = 0; led < count; led++) {
        const u = sideways[led];
        const v = rise[led];
        // Tongues stretch and quicken as they rise, and change their shape on the way.
        const climbed = tongueCount * (isLine ? Math.sqrt(v + 0.1) * 1.3 : v);
        const tongues = noise(isLine ? 0.7 * cycles : u, climbed - pace * cycles);
        const flicker = noise(2.1 * u + 31, 2.5 * climbed - 2.6 * pace * cycles);
        const heat = 0.8 - 0.72 * v + (unrest + 0.2 * v) * (0.6 * tongues + 0.4 * flicker - 0.62);
        put(pixels, led, lighten(dim(colors.at(heat - 0.05), 7 * heat), sparks.at(led)));
      }
    };
  },
});
