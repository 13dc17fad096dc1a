import { choice, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { put } from '../drawing/pixels';

export const gradient = defineEffect({
  name: 'gradient',
  summary: 'Colours that run into each other and stand still.',
  group: 'colors',
  args: {
    palette: palette('sunset'),
    direction: choice(
      ['right', 'left', 'up', 'down', 'outwards', 'inwards'],
      'Which way the colours run',
    ),
  },
  prepare({ count, across, up, radius }, { palette: colors, direction }) {
    const places = { right: across, left: across, up, down: up, outwards: radius, inwards: radius }[
      direction
    ];
    const backwards = ['left', 'down', 'inwards'].includes(direction);
    return (pixels): void => {
      for (let led = 0; led < count; led++)
        put(pixels, led, colors.at(backwards ? 1 - places[led] : places[led]));
    };
  },
});
