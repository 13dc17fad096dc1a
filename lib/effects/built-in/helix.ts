import { color } from '../arguments';
import { defineEffect } from '../declaration';
import { ease, wave } from '../drawing/curves';
import { dim, lighten, put } from '../drawing/pixels';

export const helix = defineEffect({
  name: 'helix',
  summary: 'Two strands that wind round each other.',
  group: 'running',
  period: 3,
  reversible: true,
  args: { color: color(0xff2080, 'One strand'), other: color(0x00d0ff, 'The other') },
  prepare({ count, steps, lanes, along, up }, args) {
    const onSurface = lanes > 1;
    const turns = Math.max(Math.round(onSurface ? steps / lanes / 2 : Math.sqrt(steps) / 3), 1);
    const thickness = 0.09 + 1.2 / lanes;
    const strand = (led: number, turn: number): number => {
      const nearness = wave(turn + 0.25);
      if (!onSurface) return ease(0.45, 1, nearness);
      const off = Math.abs(up[led] - 0.08 - 0.84 * wave(turn));
      return Math.sqrt(ease(thickness, 0, off)) * (0.55 + 0.55 * nearness);
    };
    return (pixels, { cycles }): void => {
      for (let led = 0; led < count; led++) {
        const turn = along[led] * turns - cycles;
        // With no room to pass above and below, the strands cross by running against each other.
        const opposite = onSurface ? turn + 0.5 : along[led] * turns + cycles / 2;
        put(
          pixels,
          led,
          lighten(dim(args.color, strand(led, turn)), dim(args.other, strand(led, opposite))),
        );
      }
    };
  },
});
