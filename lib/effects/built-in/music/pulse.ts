import { palette } from '../../arguments';
import { defineEffect } from '../../declaration';
import { dim, fill } from '../../drawing/pixels';

export const pulse = defineEffect({
  name: 'pulse',
  summary: 'Everything lights up on the beat, each time in the next colour.',
  needsMusic: true,
  uniform: true,
  args: { palette: palette('party') },
  prepare(_, { palette: colors }) {
    return (pixels, { music }): void => {
      fill(pixels, dim(colors.nth(music.beats), Math.max(music.pulse, music.level / 5)));
    };
  },
});
