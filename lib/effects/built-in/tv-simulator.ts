import { percent } from '../arguments';
import { defineEffect } from '../declaration';
import { ease } from '../drawing/curves';
import { chance, noise } from '../drawing/noise';
import { dim, mix, put, type Packed } from '../drawing/pixels';

/** What films are mostly made of: daylight, night, lamplight, faces, fields and sky. */
const SETTINGS = [0xd8e4ff, 0x4060d0, 0xffc080, 0xf0b098, 0x88c070, 0x80b8ff, 0xffffff, 0x50b0c0];
/** Shots in one setting, before the story moves elsewhere. */
const SHOTS_PER_SCENE = 5;

export const tvSimulator = defineEffect({
  name: 'tv-simulator',
  summary: 'The changing light of a television, so that an empty house looks lived in.',
  group: 'signals',
  period: 2.4,
  args: { action: percent(50, 'How much moves within a shot') },
  prepare({ count, x, y }, { action }) {
    const setting = (luck: number): Packed => SETTINGS[Math.floor(luck * SETTINGS.length)];
    return (pixels, { cycles }): void => {
      // Time that runs unevenly gives short shots and long ones.
      const shot = Math.floor(cycles + 1.3 * noise(0.45 * cycles, 3));
      const main = setting(chance(Math.floor(shot / SHOTS_PER_SCENE), 1));
      const other = setting(chance(shot, 2));
      const motion = (action / 100) * chance(shot, 3);
      const exposure = 0.65 + 0.55 * chance(shot, 4) + motion * (noise(5 * cycles, 9) - 0.5);
      const pan = 100 * chance(shot, 5) + 4 * motion * noise(cycles, 17);
      for (let led = 0; led < count; led++) {
        const figure = noise(1.6 * x[led] + pan, 1.6 * y[led] + (shot % 100));
        const tint = mix(main, other, ease(0.35, 0.7, figure));
        put(pixels, led, dim(tint, exposure * (0.65 + 0.45 * figure)));
      }
    };
  },
});
