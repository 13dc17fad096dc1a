import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, fraction } from '../drawing/curves';
import { noise } from '../drawing/noise';
import { dim, mix, put } from '../drawing/pixels';

/** About how many LEDs of a strip or ring one candle lights. */
const POOL = 14;

export const candle = defineEffect({
  name: 'candle',
  summary: 'Flames that sway and gutter, each in its own pool of warm light.',
  group: 'nature',
  period: 1,
  args: {
    color: color(0xffa030, 'The flame at its brightest'),
    flicker: percent(50, 'How much it flickers; 0 is an even light'),
  },
  prepare({ count, steps, lanes, step, up }, args) {
    // A flame that sinks also gets redder.
    const ember = mix(args.color & 0xff0000, args.color, 0.55);
    const candles = Math.max(Math.round(steps / (lanes > 1 ? 1.2 * lanes : POOL)), 1);
    const places = Float32Array.from(step, (column) => ((column + 0.5) * candles) / steps);
    const unrest = args.flicker / 50;
    const shade = Math.min(unrest, 1) * (lanes > 1 ? 0.72 : 0.4);

    return (pixels, { cycles }): void => {
      const flames = Array.from({ length: candles }, (_, flame) => {
        const draught = unrest * (0.3 + 0.7 * ease(0.3, 0.8, noise(0.7 * cycles, 7 * flame)));
        return {
          sunk: 0.6 * draught * noise(7 * cycles, 7 * flame + 21) ** 2,
          lean: 0.5 * draught * (noise(3 * cycles, 7 * flame + 44) - 0.5),
        };
      });
      for (let led = 0; led < count; led++) {
        const { sunk, lean } = flames[Math.floor(places[led])];
        const aside = fraction(places[led]) - 0.5;
        let away = ease(0.05, 0.5, Math.abs(aside - lean * (1 - 2 * Math.abs(aside))));
        if (lanes > 1) {
          // A drop's shape: round at the wick, and narrower towards a tip that leans and sinks.
          const above = up[led] / Math.max(1 - 0.7 * sunk, 0.2);
          const wide = (aside - 1.4 * lean * above * above) * (3 + 4 * above * above);
          away = ease(0.3, 1.25, Math.sqrt(wide * wide + (2 * above - 0.8) ** 2));
        }
        const level = 1 - shade * away - sunk * (1 - away) * (lanes > 1 ? 0.4 : 1);
        put(pixels, led, dim(mix(args.color, ember, 1.4 * (1 - level)), level));
      }
    };
  },
});
