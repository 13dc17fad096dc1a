import { BANDS } from '../../../music/measures';
import { color, palette } from '../../arguments';
import { defineEffect } from '../../declaration';
import { dim, put, WHITE } from '../../drawing/pixels';
import { loudestOf } from './places';

/** A strip is cut into bars of at least so many LEDs. */
const SHORTEST_BAR = 10;

export const equalizer = defineEffect({
  name: 'equalizer',
  summary: 'A bar for each band, with falling peaks. Made for a matrix.',
  needsMusic: true,
  reversible: true,
  args: {
    palette: palette('rainbow', 'From bass to treble'),
    peak: color(WHITE, 'The mark of the latest peak'),
  },
  prepare({ count, steps, lanes, step, lane }, { palette: colors, peak: mark }) {
    const isUpright = lanes > 1;
    const bars = Math.min(isUpright ? steps : Math.ceil(steps / SHORTEST_BAR), BANDS);
    const height = isUpright ? lanes : Math.floor(steps / bars);
    const barOf = step.map((place) => (place * bars) / steps);
    const rungOf = step.map((place, led) =>
      isUpright ? lanes - 1 - lane[led] : place - Math.ceil((barOf[led] * steps) / bars),
    );
    const edgeOf = (bar: number): number => Math.floor((bar * BANDS) / bars);
    const heightsOf = (bands: ArrayLike<number>): number[] =>
      Array.from(
        { length: bars },
        (_, bar) => height * loudestOf(bands, edgeOf(bar), edgeOf(bar + 1)),
      );

    return (pixels, { music }): void => {
      const [tops, peaks] = [heightsOf(music.bands), heightsOf(music.bandPeaks)];
      for (let led = 0; led < count; led++) {
        const bar = barOf[led];
        const rung = rungOf[led];
        const isPeak = rung > 0 && rung === Math.ceil(peaks[bar]) - 1;
        const tint = colors.at(bar / Math.max(bars - 1, 1));
        put(pixels, led, isPeak ? mark : dim(tint, tops[bar] - rung));
      }
    };
  },
});
