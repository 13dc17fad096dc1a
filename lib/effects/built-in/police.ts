import { color } from '../arguments';
import { defineEffect } from '../declaration';
import { fraction } from '../drawing/curves';
import { BLACK, put } from '../drawing/pixels';

export const police = defineEffect({
  name: 'police',
  summary: 'The left and right halves flash twice in turn.',
  group: 'party',
  period: 1.4,
  args: { left: color(0xff0000, 'The left half'), right: color(0x0000ff, 'The right half') },
  prepare({ count, across }, { left, right }) {
    return (pixels, { cycles }): void => {
      const leftsTurn = fraction(cycles) < 0.5;
      const lit = fraction(cycles * 4) < 0.65;
      for (let led = 0; led < count; led++) {
        const isLeft = across[led] < 0.5;
        const tint = isLeft ? left : right;
        put(pixels, led, lit && isLeft === leftsTurn ? tint : BLACK);
      }
    };
  },
});
