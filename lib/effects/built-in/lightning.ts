import { clamp } from '../../base/values';
import { color } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { chance, noise } from '../drawing/noise';
import { dim, lighten, mix, put, type Packed } from '../drawing/pixels';

/** From one stroke of a flash to the next, in cycles: under three a second at the usual speed. */
const STROKE = 0.07;

export const lightning = defineEffect({
  name: 'lightning',
  summary: 'Dark clouds that are lit by flashes, near and far.',
  group: 'nature',
  period: 5,
  args: { color: color(0xe0e0ff, 'The flashes'), background: color(0x303878, 'The clouds') },
  prepare(geometry, args) {
    const { count, x, y, across, up } = geometry;
    const bolt = new Grid(geometry);
    const { width, height, sideways } = bolt;

    const drawBolt = (storm: number, place: number, light: Packed): void => {
      const drawDown = (column: number, from: number, to: number, lean: number): number => {
        for (let row = from; row >= to; row--) {
          const swerve = sideways * (lean + 2 * chance(storm + row, from) - 1);
          column = clamp(column + swerve, 0, width - 1);
          // With no room for corners, a bolt is broken into pieces instead.
          if (sideways || noise(row / 2.5, storm) > 0.35) bolt.dot(column, row, light);
        }
        return column;
      };
      const fork = Math.floor(height * (sideways ? 0.6 : place));
      const reach = Math.ceil(height * (sideways ? 0.6 : 0.17));
      const column = drawDown(bolt.column(place), fork + reach, fork, 0);
      drawDown(column, fork - 1, fork - reach, -0.3);
      if (sideways) drawDown(column, fork - 1, fork / 2, 0.9);
    };

    return (pixels, { cycles }): void => {
      const storm = Math.floor(cycles);
      // The first flash comes at once, so that a command is seen to work.
      const since = fraction(cycles) - (storm === 0 ? 0.02 : 0.55 * chance(storm));
      const stroke = Math.min(Math.floor(since / STROKE), Math.floor(3 * chance(storm, 1)));
      const flash = since < 0 ? 0 : Math.exp((stroke * STROKE - since) * 22);
      const place = 0.15 + 0.7 * chance(storm, 2);
      bolt.clear();
      if (flash > 0.1 && (storm === 0 || chance(storm, 3) < 0.7))
        drawBolt(storm, place, dim(args.color, 1.6 * flash));

      for (let led = 0; led < count; led++) {
        const cloud = noise(3 * x[led] - 1.5 * cycles, 4 * y[led] + 0.6 * cycles);
        const nearness = ease(1.1, 0.15, Math.abs(across[led] - place));
        const lit = flash * nearness * (0.65 + 0.6 * cloud) * (sideways ? 0.55 * up[led] + 0.1 : 1);
        const sky = mix(dim(args.background, 0.35 + 0.65 * cloud), args.color, lit);
        put(pixels, led, lighten(sky, bolt.at(led)));
      }
    };
  },
});
