import type { Geometry } from '../drawing/geometry';
import { put, type Packed } from '../drawing/pixels';
import type { Columns, Font } from './font';

type Write = (pixels: Uint8Array, columns: Columns, color: Packed, left?: number) => void;

/** Writes all LEDs: a line of text in the middle of the first `room` rows, centred or from `left`. */
export function lettering(
  { count, steps, lanes, step, lane }: Geometry,
  font: Font,
  background: Packed,
  room = lanes,
): Write {
  const { scale, height } = font;
  const top = font.topIn(room);
  const rowBits = lane.map((row) =>
    row >= top && row < top + height ? 1 << Math.floor((row - top) / scale) : 0,
  );
  const seen = new Int32Array(steps);
  return (pixels, columns, color, left = (steps - columns.length * scale) >> 1) => {
    for (let x = 0; x < steps; x++) {
      const column = Math.floor((x - left) / scale);
      seen[x] = column >= 0 && column < columns.length ? columns[column] : 0;
    }
    for (let led = 0; led < count; led++)
      put(pixels, led, seen[step[led]] & rowBits[led] ? color : background);
  };
}
