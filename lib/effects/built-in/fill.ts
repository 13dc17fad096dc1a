import { color, flag, number } from '../arguments';
import { defineEffect } from '../declaration';
import { BLACK, mix, put } from '../drawing/pixels';

export const fill = defineEffect({
  name: 'fill',
  summary: 'A colour runs along the LEDs once, and stays.',
  runsOnce: true,
  args: {
    color: color(0xffd8a0, 'The colour that it fills with'),
    background: color(BLACK, 'The colour of what is not yet filled'),
    seconds: number(3, { min: 0, max: 86_400, usual: 60, unit: 's' }, 'How long it takes'),
    middle: flag(false, 'Begin in the middle, and run to both ends'),
    reverse: flag(false, 'Run the other way'),
  },
  movesFor: ({ seconds }) => seconds,
  tour: (part, { seconds }) => ({ elapsed: 1.25 * part * seconds }),
  prepare({ count, steps, step }, { color: tint, background, seconds, middle, reverse }) {
    const length = middle ? Math.ceil(steps / 2) : steps;
    const turns = step.map((place) => {
      if (!middle) return place;
      const fromEnd = Math.min(place, steps - 1 - place);
      return reverse ? fromEnd : length - 1 - fromEnd;
    });
    return (pixels, { elapsed }): void => {
      const front = elapsed < seconds ? (length * elapsed) / seconds : length;
      for (let led = 0; led < count; led++)
        put(pixels, led, mix(background, tint, front - turns[led]));
    };
  },
});
