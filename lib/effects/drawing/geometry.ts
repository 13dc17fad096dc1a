import { clamp } from '../../base/values';
import { gridOf, type Layout } from '../../layout/layout';
import { fraction } from './curves';

/** Several ways of saying where each LED is, so that one drawing suits every shape of layout. */
export interface Geometry {
  readonly shape: Layout['shape'];
  readonly count: number;
  /** How many places a running light passes: the LEDs of a line or ring, or a surface's columns. */
  readonly steps: number;
  /** How many such lights can run side by side: a surface's rows, otherwise 1. */
  readonly lanes: number;
  readonly step: Int32Array;
  readonly lane: Int32Array;
  /** `step` as a part of the whole way, from 0 up to 1. */
  readonly along: Float32Array;
  /** From 0 at the left to 1 at the right. On a line, from its first LED to its last. */
  readonly across: Float32Array;
  /** From 0 at the bottom to 1 at the top. On a line, the same as `across`. */
  readonly up: Float32Array;
  /** From the centre, y upwards, in one unit for both: about the side of a square matrix. */
  readonly x: Float32Array;
  readonly y: Float32Array;
  /** From 0 at the centre to 1 at the farthest LED. */
  readonly radius: Float32Array;
  /** Clockwise from twelve o'clock, from 0 up to 1. On a line, the same as `along`. */
  readonly angle: Float32Array;
}

const known = new WeakMap<Layout, { forwards?: Geometry; backwards?: Geometry }>();

/** With `reverse`, the layout is seen in a mirror, so that everything runs the other way. */
export function geometryOf(layout: Layout, reverse: boolean): Geometry {
  const both = known.get(layout) ?? {};
  known.set(layout, both);
  return (both[reverse ? 'backwards' : 'forwards'] ??= measure(layout, reverse));
}

function measure({ shape, areas, aspect }: Layout, reverse: boolean): Geometry {
  const count = areas.length;
  const perLed = (value: (led: number) => number): Float32Array =>
    new Float32Array(count).map((_, led) => value(led));
  const isLine = shape === 'line';
  const mirror = reverse ? -1 : 1;

  const across = stretch(
    perLed((led) => mirror * (isLine ? led : areas[led].left + areas[led].right)),
  );
  const up = isLine ? across : stretch(perLed((led) => -(areas[led].top + areas[led].bottom)));

  // A longer strip shows more of a pattern, but not so much more that it looks busy.
  const width = isLine ? clamp(Math.sqrt(count) / 3, 1, 12) : Math.sqrt(aspect);
  const x = across.map((part) => (part - 0.5) * width);
  const y = up.map((part) => (isLine ? 0 : (part - 0.5) / width));
  const distance = perLed((led) => Math.hypot(x[led], y[led]));
  const farthest = distance.reduce((most, value) => Math.max(most, value), Number.EPSILON);

  const isSurface = shape === 'surface';
  const { width: steps, height: lanes } = isSurface ? gridOf(areas) : { width: count, height: 1 };
  const step = new Int32Array(count).map((_, led) => {
    if (isSurface) return Math.round(across[led] * (steps - 1));
    return reverse ? count - 1 - led : led;
  });
  const along = perLed((led) => step[led] / steps);

  return {
    shape,
    count,
    steps,
    lanes,
    step,
    along,
    across,
    up,
    x,
    y,
    lane: Int32Array.from(up, (part) => Math.round((1 - part) * (lanes - 1))),
    radius: distance.map((value) => value / farthest),
    angle: isLine ? along : perLed((led) => fraction(Math.atan2(x[led], y[led]) / (2 * Math.PI))),
  };
}

/** Scales values so that the least is 0 and the greatest 1. */
function stretch(values: Float32Array): Float32Array {
  const least = values.reduce((one, other) => Math.min(one, other));
  const span = values.reduce((one, other) => Math.max(one, other)) - least;
  return values.map((value) => (span > 0 ? (value - least) / span : 0));
}
