import { number } from '../arguments';
import { defineEffect } from '../declaration';
import { put, WHITE } from '../drawing/pixels';

const FIRST_COLORS = [0xff0000, 0x00ff00, 0x0000ff];
const TENTH = 0xa08000;
const LAST = 0xff00ff;
const OTHER = 0x303030;

export const wiringTest = defineEffect({
  name: 'wiring-test',
  summary:
    'The first three LEDs are red, green and blue, every tenth is yellow and the last is magenta. A white dot follows the wire.',
  args: {
    pace: number(
      10,
      { min: 0, max: 1000, usual: 60, unit: 'LEDs/s' },
      'How fast the dot runs; 0 hides it',
    ),
  },
  movesFor: ({ pace }) => (pace > 0 ? Infinity : 0),
  prepare({ count }, { pace }) {
    const marks = new Int32Array(count).map((_, led) => {
      if (led < FIRST_COLORS.length) return FIRST_COLORS[led];
      if (led === count - 1) return LAST;
      return led % 10 === 9 ? TENTH : OTHER;
    });
    return (pixels, { elapsed }): void => {
      // The dot starts outside the strip, so that the first picture shows all the marks.
      const dot = (Math.floor(elapsed * pace) % (count + 1)) - 1;
      for (let led = 0; led < count; led++) put(pixels, led, led === dot ? WHITE : marks[led]);
    };
  },
});
