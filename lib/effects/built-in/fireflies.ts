import { clamp } from '../../base/values';
import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, wave } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { noise } from '../drawing/noise';
import { eachParticle } from '../drawing/particles';
import { dim } from '../drawing/pixels';

export const fireflies = defineEffect({
  name: 'fireflies',
  summary: 'Small lights that wander, glow and vanish.',
  group: 'calm',
  period: 6,
  args: {
    color: color(0xd0ff30, 'Their light'),
    background: color(0x001810, 'The night'),
    density: percent(40, 'How many there are', 1),
  },
  prepare(geometry, args) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const flies =
      1 +
      Math.ceil(
        (args.density / 100) * (sideways ? 1.2 : 0.7) * (width * height) ** (sideways ? 0.5 : 0.7),
      );
    const range = clamp(Math.max(width, height) / 2, 3, 14);
    return (pixels, { cycles }): void => {
      grid.clear(args.background);
      eachParticle(flies, cycles, (age, traits) => {
        const stray = (trait: number): number =>
          range * (noise(2.5 * age, 99 * traits(trait)) - 0.5);
        const x = grid.column(traits(0)) + stray(2) * sideways;
        const y = traits(1) * (height - 1) + stray(3);
        const glow = ease(0, 0.15, age) * ease(1, 0.8, age) * (0.4 + 0.6 * wave(3 * age));
        grid.dot(x, y, dim(args.color, 0.3 * glow), 1.9);
        grid.dot(x, y, dim(args.color, glow), 1.15);
      });
      grid.show(pixels);
    };
  },
});
