import { color, percent } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { BLACK, fill, WHITE } from '../drawing/pixels';

export const flash = defineEffect({
  name: 'flash',
  summary: 'All LEDs blink: for doorbells and alarms.',
  period: 0.5,
  uniform: true,
  args: {
    color: color(WHITE, 'The colour of the flash'),
    background: color(BLACK, 'The colour between flashes'),
    duty: percent(50, 'How much of the time it is lit', 1),
  },
  prepare(_, args) {
    return (pixels, { cycles }): void =>
      fill(pixels, 100 * fraction(cycles) < args.duty ? args.color : args.background);
  },
});
