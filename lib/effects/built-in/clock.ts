import { choice, color } from '../arguments';
import { defineEffect, type Draw } from '../declaration';
import { apart } from '../drawing/curves';
import type { Geometry } from '../drawing/geometry';
import { BLACK, dim, lighten, put, type Packed } from '../drawing/pixels';

/** Each digit as five rows of three dots, one octal figure a row. */
const DIGITS = [
  0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717,
];
const TEXT = { width: 17, height: 5, colon: 8, digitStarts: [0, 4, 10, 14] };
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
    const fit = steps >= TEXT.width && lanes >= TEXT.height;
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

function digits({ count, steps, lanes, step, lane }: Geometry, tints: Tints): Draw {
  const scale = Math.floor(Math.min(steps / TEXT.width, lanes / TEXT.height));
  const dots = (places: Int32Array, room: number, size: number): Int32Array =>
    places.map((place) => Math.floor((place - ((room - size * scale) >> 1)) / scale));
  const columns = dots(step, steps, TEXT.width);
  const rows = dots(lane, lanes, TEXT.height);
  const text = new Int32Array(TEXT.width * TEXT.height);

  return (pixels, { wallTime }): void => {
    const time = new Date(wallTime);
    const figures = [time.getHours(), time.getMinutes()].flatMap((part) => [
      Math.floor(part / 10),
      part % 10,
    ]);
    figures.forEach((figure, index) => {
      for (let dot = 0; dot < 15; dot++) {
        const lit = (DIGITS[figure] >> (14 - dot)) & 1;
        const at = Math.floor(dot / 3) * TEXT.width + TEXT.digitStarts[index] + (dot % 3);
        text[at] = lit * (index < 2 ? tints.hours : tints.minutes);
      }
    });
    for (const row of [1, 3])
      text[row * TEXT.width + TEXT.colon] = time.getSeconds() % 2 ? BLACK : tints.seconds;

    for (let led = 0; led < count; led++) {
      const inside =
        columns[led] >= 0 && columns[led] < TEXT.width && rows[led] >= 0 && rows[led] < TEXT.height;
      put(pixels, led, inside ? text[rows[led] * TEXT.width + columns[led]] : BLACK);
    }
  };
}
