import { number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { apart, ease, fraction, wave } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { BLACK, mix, put } from '../drawing/pixels';

export const moodBlobs = defineEffect({
  name: 'mood-blobs',
  summary: 'Soft patches of colour that wander and slowly change.',
  group: 'calm',
  period: 20,
  args: {
    palette: palette('sunset'),
    blobs: number(5, { min: 1, max: 12, whole: true }, 'How many patches'),
  },
  prepare({ count, shape, steps, lanes, along, x, y }, { palette: colors, blobs }) {
    const onSurface = shape === 'surface';
    const reach = onSurface ? 1.05 / Math.sqrt(blobs) : 0.8 / blobs;
    const width = Math.sqrt(steps / lanes);
    return (pixels, { cycles }): void => {
      const patches = Array.from({ length: blobs }, (_, blob) => {
        const turn = fraction((blob + 0.6 * wave(cycles + chance(blob))) / blobs + cycles / 4);
        const orbit = 0.15 + 0.3 * wave(1.5 * cycles + chance(blob, 1));
        return {
          turn,
          centreX: orbit * Math.cos(2 * Math.PI * turn) * width,
          centreY: (orbit * Math.sin(2 * Math.PI * turn)) / width,
          tint: colors.around((blob * 2) / (blobs + 0.5) + cycles / 3),
        };
      });
      for (let led = 0; led < count; led++) {
        let light = BLACK;
        for (const { turn, centreX, centreY, tint } of patches) {
          const squared = onSurface
            ? (x[led] - centreX) ** 2 + (y[led] - centreY) ** 2
            : apart(along[led], turn) ** 2;
          if (squared < reach * reach) light = mix(light, tint, ease(reach * reach, 0, squared));
        }
        put(pixels, led, light);
      }
    };
  },
});
