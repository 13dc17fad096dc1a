import { choice, color } from '../arguments';
import { defineEffect, type Draw } from '../declaration';
import { apart } from '../drawing/curves';
import type { Geometry } from '../drawing/geometry';
import { BLACK, dim, lighten, put, type Packed } from '../drawing/pixels';

/** Each digit as five rows of three dots, one octal figure a row. */
const DIGITS = [
  0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717,
];
const LEAST = { width: 17, height: 5 };
const COLON = 4;
const HOUR_MARK = 0x303030;

interface Tints {
  readonly hours: Packed;
  readonly minutes: Packed;
  readonly seconds: Packed;
}

export const clock = defineEffect({
  name: 'clock',
  summary: 'The time of day: as hands, or as digits on a wide matrix.',
  args: {
    hours: color(0xff4000, 'The hours'),
    minutes: color(0x00e060, 'The minutes'),
    seconds: color(0x3060ff, 'The seconds'),
    face: choice(['auto', 'hands', 'digits'], 'Digits need a matrix of 17 × 5 or more'),
  },
  movesFor: () => Infinity,
  prepare(geometry, args) {
    const { steps, lanes } = geometry;
    const fit = steps >= LEAST.width && lanes >= LEAST.height;
    const wanted = args.face === 'digits' || (args.face === 'auto' && steps >= 1.5 * lanes);
    return fit && wanted ? digits(geometry, args) : hands(geometry, args);
  },
});

function hands({ count, shape, steps, lanes, angle, x, y }: Geometry, tints: Tints): Draw {
  const dial = Math.min(
    ...[x, y].map((axis) => axis.reduce((most, value) => Math.max(most, value))),
  );
  const pixel = (2 * dial) / Math.max(Math.min(steps, lanes) - 1, 1);
  const thickness = Math.max(pixel, dial / 12);

  /** How much of a hand lies on an LED: a line from the centre, or a spot on the rim. */
  const cover = (led: number, { turn, length, width, sin, cos }: Hand): number => {
    if (shape !== 'surface') return 1.5 - apart(angle[led], turn) / Math.max(width, 0.7 / count);
    const out = Math.min(Math.max(x[led] * sin + y[led] * cos, 0), length * dial);
    return 1.2 - Math.sqrt((x[led] - out * sin) ** 2 + (y[led] - out * cos) ** 2) / thickness;
  };
  const marks = new Int32Array(count);
  for (let hour = 0; hour < 12; hour++) {
    const mark = hand(hour / 12, HOUR_MARK, 1, 0);
    const miss = (led: number): number =>
      shape === 'surface'
        ? Math.hypot(x[led] - dial * mark.sin, y[led] - dial * mark.cos)
        : apart(angle[led], mark.turn);
    marks[marks.reduce((best, _, led) => (miss(led) < miss(best) ? led : best), 0)] = HOUR_MARK;
  }

  return (pixels, { wallTime }): void => {
    const time = new Date(wallTime);
    const minute = (time.getSeconds() + time.getMilliseconds() / 1000) / 60;
    const hour = (time.getMinutes() + minute) / 60;
    const all = [
      hand((time.getHours() + hour) / 12, tints.hours, 0.5, 0.022),
      hand(hour, tints.minutes, 0.85, 0.012),
      hand(minute, tints.seconds, 1, 0.005),
    ];
    for (let led = 0; led < count; led++) {
      let light = marks[led];
      for (const one of all) light = lighten(light, dim(one.tint, cover(led, one)));
      put(pixels, led, light);
    }
  };
}

type Hand = Readonly<Record<'turn' | 'tint' | 'length' | 'width' | 'sin' | 'cos', number>>;

function hand(turn: number, tint: Packed, length: number, width: number): Hand {
  const radians = 2 * Math.PI * turn;
  return { turn, tint, length, width, sin: Math.sin(radians), cos: Math.cos(radians) };
}

/** Stretches the digits over the matrix, with strokes that are whole LEDs and all alike. */
function digits({ count, steps, lanes, step, lane }: Geometry, tints: Tints): Draw {
  const gap = Math.max(Math.floor(steps / 24), 1);
  const stroke = Math.max(Math.floor(Math.min(steps / 16, lanes / 4)), 1);
  const width = Math.min(Math.floor((steps - 4 * gap - stroke) / 4), lanes);
  const height = Math.min(lanes, 2 * width + 1);
  const bar = Math.min(stroke, Math.floor(height / 5));
  const hollow = (height - 3 * bar) >> 1;
  const rows = stretched([bar, hollow, bar, height - 3 * bar - hollow, bar], lanes);
  const side = (width - stroke) >> 1;
  // The 1 has its stroke in the middle.
  const columns = [stretched([stroke, width - 2 * stroke, stroke], width)];
  columns[1] = stretched([side, stroke, width - stroke - side], width);
  const apartFromColon = steps - 4 * width - stroke >= 6 * gap ? 2 * gap : gap;
  // The even parts are the hours' digits, the colon and the minutes' digits.
  const sizes = [width, gap, width, apartFromColon, stroke, apartFromColon, width, gap, width];
  const parts = stretched(sizes, steps);
  const within = parts.map((part, x) => x - parts.indexOf(part));

  return (pixels, { wallTime }): void => {
    const time = new Date(wallTime);
    const [hours, minutes] = [time.getHours(), time.getMinutes()];
    const figures = [Math.floor(hours / 10), hours % 10, 0, Math.floor(minutes / 10), minutes % 10];
    const colon = time.getSeconds() % 2 ? BLACK : tints.seconds;
    const colorAt = (x: number, row: number): Packed => {
      const part = parts[x];
      if (row < 0 || part % 2 !== 0) return BLACK;
      if (part === COLON) return row % 2 ? colon : BLACK;
      const figure = figures[part / 2];
      const dot = 3 * row + columns[figure === 1 ? 1 : 0][within[x]];
      return ((DIGITS[figure] >> (14 - dot)) & 1) * (part < COLON ? tints.hours : tints.minutes);
    };
    for (let led = 0; led < count; led++) put(pixels, led, colorAt(step[led], rows[lane[led]]));
  };
}

/** For each place in the room, which of these parts it is in, if they stand in its middle; or -1. */
function stretched(sizes: readonly number[], room: number): Int32Array {
  const parts = sizes.flatMap((size, part) => Array<number>(size).fill(part));
  const places = new Int32Array(room).fill(-1);
  places.set(parts, (room - parts.length) >> 1);
  return places;
}
