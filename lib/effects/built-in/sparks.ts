import { palette, percent } from '../arguments';
import { defineEffect, STEPS } from '../declaration';
import { fraction } from '../drawing/curves';
import { dim, put } from '../drawing/pixels';

/** What is left after one step: of a spark's speed, and of the glow that it leaves behind. */
const DRAG = 0.965;
const AFTERGLOW = 0.9;
const SPARKS_PER_BURST = { line: 6, ring: 6, surface: 12 };

/** Places and speeds are in LEDs. */
type Spark = Record<'x' | 'y' | 'speedX' | 'speedY' | 'heat' | 'cooling', number>;

export const sparks = defineEffect({
  name: 'sparks',
  summary: 'Bursts of sparks that fly apart, slow down and cool.',
  period: 1,
  args: {
    palette: palette('fire', 'From cool to hot'),
    density: percent(40, 'How often they burst', 1),
  },
  state: ({ steps, lanes }) => ({ flying: [] as Spark[], glow: new Float32Array(steps * lanes) }),
  prepare({ count, shape, steps, lanes, step, lane }, { palette: colors, density }, state) {
    const { glow } = state;
    const reach = Math.min(Math.max(steps, lanes) / (lanes > 1 ? 70 : 120), 1);

    const burst = (random: () => number): void => {
      const [x, y] = [random() * steps, random() * lanes];
      for (let spark = 0; spark < SPARKS_PER_BURST[shape]; spark++) {
        const [angle, speed] = [2 * Math.PI * random(), reach * (0.3 + 0.7 * random())];
        const [speedX, speedY] = [speed * Math.cos(angle), lanes > 1 ? speed * Math.sin(angle) : 0];
        state.flying.push({ x, y, speedX, speedY, heat: 1, cooling: 0.01 + 0.015 * random() });
      }
    };
    const fly = (spark: Spark): boolean => {
      spark.x += spark.speedX *= DRAG;
      spark.y += spark.speedY *= DRAG;
      if (lanes > 1) spark.speedY += reach / 70;
      if (shape === 'ring') spark.x = fraction(spark.x / steps) * steps;
      if (spark.x < 0 || spark.x >= steps || spark.y < 0 || spark.y >= lanes) return false;
      const cell = Math.floor(spark.y) * steps + Math.floor(spark.x);
      glow[cell] = Math.max(glow[cell], spark.heat);
      return (spark.heat -= spark.cooling) > 0;
    };

    return {
      step(random): void {
        for (let cell = 0; cell < glow.length; cell++)
          glow[cell] = glow[cell] > 0.002 ? glow[cell] * AFTERGLOW : 0;
        if (random() < (density * Math.max(steps / 120, 1) ** 0.75) / 16 / STEPS) burst(random);
        state.flying = state.flying.filter(fly);
      },
      draw(pixels): void {
        for (let led = 0; led < count; led++) {
          const heat = glow[lane[led] * steps + step[led]];
          put(pixels, led, dim(colors.at(heat), 4 * heat));
        }
      },
    };
  },
});
