import { color, flag, number, palette } from '../arguments';
import { defineEffect } from '../declaration';
import { BLACK, mix, put } from '../drawing/pixels';
import { Font } from '../text/font';
import { lettering } from '../text/lettering';

export const countdown = defineEffect({
  name: 'countdown',
  summary: 'A bar that runs out in a given time. A matrix also shows the time that is left.',
  runsOnce: true,
  args: {
    seconds: number(60, { min: 0.1, max: 86_400, usual: 600, unit: 's' }, 'How long it takes'),
    palette: palette('traffic', 'Its colour, from the start to the end'),
    background: color(BLACK, 'The colour of what has run out'),
    digits: flag(true, 'Show the time where it fits'),
    reverse: flag(false, 'Run the other way'),
  },
  movesFor: ({ seconds }) => seconds,
  tour: (part, { seconds }) => ({ elapsed: part * seconds }),
  prepare(geometry, { seconds, palette: colors, background, digits, reverse }) {
    const { count, steps, lanes, step, lane } = geometry;
    // Under digits, the bar is the last eighth of the rows.
    const room = lanes - Math.floor(lanes / 8);
    const widest = written(seconds).replace(/\d/g, '0');
    const font = digits ? Font.fitting(widest, steps, room) : undefined;
    // In reverse the layout is seen in a mirror, which is not meant for the digits.
    const upright = reverse ? { ...geometry, step: step.map((x) => steps - 1 - x) } : geometry;
    const write = font && lettering(upright, font, background, room);
    const barTop = font ? room : 0;

    return (pixels, { elapsed }): void => {
      const left = Math.max(seconds - elapsed, 0);
      const tint = colors.at(1 - left / seconds);
      if (font) write?.(pixels, font.columnsOf(written(left)), tint);
      const length = (steps * left) / seconds;
      for (let led = 0; led < count; led++)
        if (lane[led] >= barTop) put(pixels, led, mix(background, tint, length - step[led]));
    };
  },
});

/** As 1:30:00, 2:05 or 60. */
function written(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole <= 60) return String(whole);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts
    .map((part) => String(part).padStart(2, '0'))
    .join(':')
    .replace(/^[0:]+/, '');
}
