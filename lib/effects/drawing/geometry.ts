import { clamp } from '../../base/values';
import { gridOf, isBlacklisted, placesOnLine, type Layout, type Size } from '../../layout/layout';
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

function measure(layout: Layout, reverse: boolean): Geometry {
  const { shape, areas, aspect } = layout;
  const count = areas.length;
  const perLed = (value: (led: number) => number): Float32Array =>
    new Float32Array(count).map((_, led) => value(led));
  const isLine = shape === 'line';
  const { columns, rows, grid } = isLine ? placesInLine(layout) : placesInPicture(layout);
  const across = perLed((led) => (reverse ? 1 - columns[led] : columns[led]));
  const up = isLine ? across : perLed((led) => 1 - rows[led]);

  // A longer strip shows more of a pattern, but not so much more that it looks busy.
  const width = isLine ? clamp(Math.sqrt(grid.width) / 3, 1, 12) : Math.sqrt(aspect);
  const x = across.map((part) => (part - 0.5) * width);
  const y = up.map((part) => (isLine ? 0 : (part - 0.5) / width));
  const distance = perLed((led) => Math.hypot(x[led], y[led]));
  const farthest = distance.reduce((most, value) => Math.max(most, value), Number.EPSILON);

  const isRing = shape === 'ring';
  const { width: steps, height: lanes } = isRing ? { width: count, height: 1 } : grid;
  const step = new Int32Array(count).map((_, led) => {
    if (isRing) return reverse ? count - 1 - led : led;
    return Math.round(across[led] * (steps - 1));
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

/** Each LED's column and row, from 0 at the grid's first to 1 at its last. */
interface Places {
  readonly grid: Size;
  readonly columns: readonly number[];
  readonly rows: readonly number[];
}

function placesInLine(layout: Layout): Places {
  const { length, places } = placesOnLine(layout);
  return { grid: { width: length, height: 1 }, columns: scaled(places, 0, length - 1), rows: [] };
}

function placesInPicture({ areas, grid }: Layout): Places {
  // An LED that stays dark has no place, and must not add a column or a row.
  const lit = areas.find((area) => !isBlacklisted(area)) ?? areas[0];
  const placed = areas.map((area) => (isBlacklisted(area) ? lit : area));
  const spread = (centres: number[], cells: number | undefined): number[] =>
    cells
      ? scaled(centres, 0.5 / cells, 1 - 0.5 / cells)
      : scaled(
          centres,
          centres.reduce((one, other) => Math.min(one, other)),
          centres.reduce((one, other) => Math.max(one, other)),
        );
  return {
    grid: grid ?? gridOf(placed),
    columns: spread(
      placed.map(({ left, right }) => (left + right) / 2),
      grid?.width,
    ),
    rows: spread(
      placed.map(({ top, bottom }) => (top + bottom) / 2),
      grid?.height,
    ),
  };
}

function scaled(values: readonly number[], zero: number, one: number): number[] {
  return values.map((value) => (one > zero ? clamp((value - zero) / (one - zero), 0, 1) : 0));
}
