import { palette, percent } from '../arguments';
import { defineEffect, STEPS } from '../declaration';
import { fraction } from '../drawing/curves';
import { dim, put } from '../drawing/pixels';

/** What is left of a spark's speed after one step. */
const DRAG = 0.965;
/** The steps that the trail of the hottest spark takes to go dark. */
const AFTERGLOW = 16;
const SPARKS_PER_BURST = { line: 6, ring: 6, surface: 12 };

/** Places and speeds are in LEDs. */
type Spark = Record<'x' | 'y' | 'speedX' | 'speedY' | 'heat' | 'cooling', number>;

export const sparks = defineEffect({
  name: 'sparks',
  summary: 'Bursts of sparks that fly apart, slow down and cool.',
  group: 'nature',
  period: 1,
  args: {
    palette: palette('fire', 'From cool to hot'),
    density: percent(40, 'How often they burst', 1),
  },
  state: ({ steps, lanes }) => ({
    time: 0,
    flying: [] as Spark[],
    darkAt: new Float64Array(steps * lanes),
  }),
  prepare({ count, shape, steps, lanes, step, lane }, { palette: colors, density }, state) {
    const { darkAt } = state;
    const reach = Math.min(Math.max(steps, lanes) / (lanes > 1 ? 45 : 120), 1);
    const burstsPerPeriod = (density / 16) * Math.max(steps / 120, lanes / 16, 1) ** 0.75;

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
      if (lanes > 1) spark.speedY += reach / 200;
      if (shape === 'ring') spark.x = fraction(spark.x / steps) * steps;
      if (spark.x < 0 || spark.x >= steps || spark.y < 0 || spark.y >= lanes) return false;
      const cell = Math.floor(spark.y) * steps + Math.floor(spark.x);
      darkAt[cell] = Math.max(darkAt[cell], state.time + spark.heat * AFTERGLOW);
      return (spark.heat -= spark.cooling) > 0;
    };

    return {
      step(random): void {
        // The first comes at once, so that a command is seen to work.
        if (state.time++ === 0 || random() < burstsPerPeriod / STEPS) burst(random);
        state.flying = state.flying.filter(fly);
      },
      draw(pixels): void {
        for (let led = 0; led < count; led++) {
          const heat = (darkAt[lane[led] * steps + step[led]] - state.time) / AFTERGLOW;
          put(pixels, led, dim(colors.at(heat), 4 * heat));
        }
      },
    };
  },
});
