import { palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fill } from '../drawing/pixels';

export const colorCycle = defineEffect({
  name: 'color-cycle',
  summary: 'All LEDs drift through the colours together.',
  group: 'colors',
  period: 30,
  uniform: true,
  args: { palette: palette('rainbow') },
  prepare(_, args) {
    return (pixels, { cycles }): void => fill(pixels, args.palette.around(cycles));
  },
});
