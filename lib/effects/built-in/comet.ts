import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { chance, noise } from '../drawing/noise';
import { BLACK, mix, put, WHITE } from '../drawing/pixels';

export const comet = defineEffect({
  name: 'comet',
  summary: 'A bright head with a glittering tail. On a matrix, a shower of them.',
  group: 'running',
  period: 4,
  reversible: true,
  args: {
    color: color(0x30a0ff, 'The colour of the tail'),
    tail: percent(35, 'The length of the tail', 1),
    background: color(BLACK, 'The colour behind it'),
  },
  prepare({ count, steps, lanes, step, lane }, args) {
    const tail = Math.max((steps * args.tail) / 100, 1.5);
    // On a surface the lanes take turns, or it would be full of comets.
    const rounds = lanes > 1 ? 2 : 1;
    const offsets = Float32Array.from(lane, (row) => chance(row));
    const paces = Float32Array.from(
      lane,
      (row) => (lanes > 1 ? 0.75 + chance(row, 1) : 1) / rounds,
    );
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const passed = cycles * paces[led] + offsets[led] - (step[led] - 1) / (steps * rounds);
        const behind = fraction(passed) * steps * rounds - 1;
        const fading = 1 - behind / tail;
        const glitter = fading > 0 ? 1 - 0.5 * (1 - fading) * noise(led, 30 * cycles) : 0;
        const tint = mix(args.color, WHITE, 0.8 - (4 * behind) / tail);
        put(pixels, led, mix(args.background, tint, Math.min(behind + 1, fading * glitter)));
      }
    };
  },
});
