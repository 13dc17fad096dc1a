import { clamp } from '../../base/values';
import { palette } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction, wave } from '../drawing/curves';
import { chance } from '../drawing/noise';
import { Palette } from '../drawing/palette';
import { BLACK, mix, put, WHITE } from '../drawing/pixels';

/** The part of a change that one LED takes for its own. */
const FADE = 0.12;

export const dissolve = defineEffect({
  name: 'dissolve',
  summary: 'One LED after another sparkles over to the next colour.',
  group: 'colors',
  period: 4,
  args: { palette: palette('party') },
  prepare({ count }, { palette: colors }) {
    // A single colour takes turns with darkness.
    const coats = colors.colors.length > 1 ? colors : new Palette([colors.nth(0), BLACK]);
    return (pixels, { cycles }): void => {
      const turn = Math.floor(cycles);
      const [going, coming] = [coats.nth(turn), coats.nth(turn + 1)];
      for (let led = 0; led < count; led++) {
        const part = clamp((fraction(cycles) - 0.75 * chance(led, turn)) / FADE, 0, 1);
        put(pixels, led, mix(mix(going, coming, part), WHITE, 0.5 * wave(part)));
      }
    };
  },
});
