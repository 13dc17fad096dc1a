// The curve would make a lamp black up to 9% and pure red at 10%. So the lowest part of a dimmer's
// way is a straight line instead, which begins where an LED can still mix a colour.
import { type Channels, type Samples, STEP } from '../frame/frame';

/** In 8-bit steps. The line meets the usual curve at about 40%. */
const LINE = { start: 4.6, slope: 40 };
/** With fewer steps than this in its strongest channel, a white has no tint to speak of. */
const FEWEST_STEPS = 5;
/** A channel with one part in this many of the strongest one's light is kept at a whole step. */
const FAINTEST_SHARE = 16;

/** By how much a picture at this brightness is to be brighter than the curve makes it. */
export function liftAt(brightness: number, exponent: number): number {
  // Without a curve there is nothing to make up for.
  if (exponent <= 1) return 1;
  return Math.max((LINE.start + LINE.slope * brightness) / 255 / brightness ** exponent, 1);
}

/** Raises the faint channels that give a dim colour its tint, so that rounding keeps them. */
export function keepTint(levels: Samples, channels: Channels): void {
  for (let led = 0; led < levels.length; led += channels) {
    let peak = 0;
    for (let at = led; at < led + channels; at++) peak = Math.max(peak, levels[at]);
    const most = Math.min(STEP, peak / FEWEST_STEPS);
    for (let at = led; at < led + channels; at++) {
      if (levels[at] >= most) continue;
      const earned = (STEP * FAINTEST_SHARE * levels[at]) / peak;
      levels[at] = Math.max(levels[at], Math.min(most, earned));
    }
  }
}
