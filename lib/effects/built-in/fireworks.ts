import { clamp } from '../../base/values';
import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { Grid } from '../drawing/grid';
import { chance } from '../drawing/noise';
import { eachParticle, type Traits } from '../drawing/particles';
import { dim, mix, WHITE } from '../drawing/pixels';

/** The part of a rocket's life in which it climbs. */
const CLIMB = 0.25;

export const fireworks = defineEffect({
  name: 'fireworks',
  summary: 'Rockets that climb, burst into stars and crackle out.',
  group: 'party',
  period: 3,
  args: {
    palette: palette('party'),
    rockets: number(3, { min: 1, max: 8, whole: true }, 'How many are in the air'),
  },
  prepare(geometry, { palette: colors, rockets }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const size = sideways ? 0.42 * Math.sqrt(width * height) : Math.max(0.25 * height, 2);
    const stars = Math.round(sideways ? clamp(2 * size, 6, 48) : clamp(size / 1.5, 4, 16));

    const burst = (x: number, y: number, age: number, traits: Traits): void => {
      const spread = (since: number): number => 1 - (1 - Math.max(since, 0)) ** 4;
      const tint = mix(WHITE, colors.nth(Math.floor(64 * traits(2))), 9 * age);
      const radius = size * (0.65 + 0.35 * traits(3));
      const drop = 0.35 * size * age * age;
      for (let star = 0; star < stars; star++) {
        const bearing = (2 * Math.PI * (star + traits(4))) / stars;
        // A strip sees the burst from the side, where only different speeds keep the stars apart.
        const reach = radius * (sideways ? 1 - 0.4 * (star % 2) : 0.5 + 0.5 * traits(10 + star));
        const [toX, toY] = [reach * Math.sin(bearing) * sideways, reach * Math.cos(bearing)];
        const [out, tail] = [spread(age), spread(age - 0.14) - spread(age)];
        const crackle = age > 0.55 && chance(star, Math.floor(30 * age)) < 0.4 ? 0.4 : 1;
        const light = dim(tint, crackle * Math.sqrt(2.6 * (1 - age)));
        const [starX, starY] = [x + toX * out, y + toY * out - drop];
        grid.streak(starX, starY, toX * tail, toY * tail, light);
        if (size > 10) grid.dot(starX, starY, light, 1.4);
      }
    };

    return (pixels, { cycles }): void => {
      grid.clear();
      eachParticle(rockets, cycles, (age, traits, rocket) => {
        const x = grid.column(0.1 + (0.8 * (rocket + traits(0))) / rockets);
        const top = (height - 1) * (0.45 + 0.4 * traits(1));
        const left = 1 - age / CLIMB;
        if (left > 0) grid.streak(x, top * (1 - left * left), 0, -0.25 * top * left, 0xc08040);
        else burst(x, top, (age - CLIMB) / (1 - CLIMB), traits);
      });
      grid.show(pixels);
    };
  },
});
