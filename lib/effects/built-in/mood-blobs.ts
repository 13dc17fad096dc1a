import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { apart, fraction, wave } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { BLACK, dim, lighten, put } from '../drawing/pixels';

export const moodBlobs = defineEffect({
  name: 'mood-blobs',
  summary: 'Soft patches of colour that wander and slowly change.',
  period: 20,
  args: {
    palette: palette('sunset'),
    blobs: number(5, { min: 1, max: 12, whole: true }, 'How many patches'),
  },
  prepare({ count, shape, along, across, up }, { palette: colors, blobs }) {
    const onSurface = shape === 'surface';
    const reach = onSurface ? 0.95 / Math.sqrt(blobs) : 0.7 / blobs;
    return (pixels, { cycles }): void => {
      const patches = Array.from({ length: blobs }, (_, blob) => {
        const turn = (blob + wave(cycles + chance(blob)) * 0.6) / blobs + cycles / 4;
        const orbit = 0.15 + 0.3 * wave(cycles * 1.5 + chance(blob, 1));
        return {
          turn: fraction(turn),
          x: 0.5 + orbit * Math.cos(2 * Math.PI * turn),
          y: 0.5 + orbit * Math.sin(2 * Math.PI * turn),
          tint: colors.around((blob * 2) / (blobs + 0.5) + cycles / 3),
        };
      });
      for (let led = 0; led < count; led++) {
        let light = BLACK;
        for (const { turn, x, y, tint } of patches) {
          const squared = onSurface
            ? (across[led] - x) ** 2 + (up[led] - y) ** 2
            : apart(along[led], turn) ** 2;
          const glow = 1 - squared / (reach * reach);
          if (glow > 0) light = lighten(light, dim(tint, glow * glow));
        }
        put(pixels, led, light);
      }
    };
  },
});
