import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { zigzag } from '../drawing/curves';
import { Grid } from '../drawing/grid';
import { chance } from '../drawing/noise';
import { eachParticle } from '../drawing/particles';
import { dim } from '../drawing/pixels';

/** What is left of a ball's speed after a bounce. */
const BOUNCE = 0.82;
/** A ball is thrown again when this much of the time to its standstill has passed. */
const THROWN_AT = 0.88;
const TRAIL = 5;

/** From 0 on the floor to 1 at the top of the first flight. Each flight is a shorter parabola. */
function heightAt(age: number): number {
  const left = 1 - THROWN_AT * Math.max(age, 0);
  const speed = BOUNCE ** Math.floor(Math.log(left) / Math.log(BOUNCE));
  const part = (1 - left / speed) / (1 - BOUNCE);
  return 4 * part * (1 - part) * speed * speed;
}

export const bouncingBalls = defineEffect({
  name: 'bouncing-balls',
  summary: 'Balls that are thrown up and bounce lower and lower.',
  group: 'party',
  period: 9,
  reversible: true,
  args: {
    palette: palette('party'),
    balls: number(4, { min: 1, max: 16, whole: true }, 'How many balls'),
  },
  prepare(geometry, { palette: colors, balls }) {
    const grid = new Grid(geometry);
    const { width, height, sideways } = grid;
    const radius = 1 + height / (sideways ? 22 : 100);
    return (pixels, { cycles }): void => {
      grid.clear();
      eachParticle(balls, cycles, (age, traits, ball) => {
        const top = (height - radius) * (0.75 + 0.25 * traits(0));
        for (let back = 0; back < TRAIL; back++) {
          const earlier = 0.0018 * back;
          const rolled = zigzag((cycles - earlier) * (0.5 + chance(ball)) + ball / 3);
          const x = sideways ? rolled * (width - 1) : ball % width;
          const light = dim(colors.nth(ball), 1 - back / TRAIL);
          grid.dot(x, top * heightAt(age - earlier), light, radius);
        }
      });
      grid.show(pixels);
    };
  },
});
