import { clamp } from '../base/values';
import { isBlacklisted, type Layout, type Size } from './layout';

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

/** A layout as a drawing, in pixels: a box for each LED, but none for a blacklisted one. */
export interface Plan extends Size {
  readonly boxes: readonly (Box | undefined)[];
}

const LARGEST_LED = 28;
const SMALLEST_IN_A_ROW = 5;
/** From one row of a folded strip to the next, in LEDs. */
const ROW_PITCH = 2;

/** Fits the layout into the room that there is. A long strip is folded like lines of text. */
export function planOf(layout: Layout, room: Size): Plan {
  return layout.shape === 'line' ? planLine(layout, room) : planPicture(layout, room);
}

function planLine({ areas }: Layout, room: Size): Plan {
  const count = areas.length;
  const largestThatFits = Math.sqrt((room.width * room.height) / (count * ROW_PITCH));
  const wanted = Math.min(
    clamp(room.width / count, SMALLEST_IN_A_ROW, LARGEST_LED),
    largestThatFits,
  );
  const columns = Math.min(Math.ceil(room.width / wanted - 1e-9), count);
  const side = Math.min(room.width / columns, LARGEST_LED);
  const rows = Math.ceil(count / columns);
  const pitch = Math.min(room.height / rows, Math.max(side, 10) * ROW_PITCH);
  const height = Math.min(Math.max(side, 14), rows > 1 ? 0.7 * pitch : pitch);
  const boxes = areas.map((area, led) =>
    isBlacklisted(area)
      ? undefined
      : { x: (led % columns) * side, y: Math.floor(led / columns) * pitch, width: side, height },
  );
  return { width: columns * side, height: (rows - 1) * pitch + height, boxes };
}

function planPicture({ areas, aspect }: Layout, room: Size): Plan {
  const width = Math.min(room.width, room.height * aspect);
  const height = width / aspect;
  const boxes = areas.map((area) =>
    isBlacklisted(area)
      ? undefined
      : {
          x: area.left * width,
          y: area.top * height,
          width: (area.right - area.left) * width,
          height: (area.bottom - area.top) * height,
        },
  );
  return { width, height, boxes };
}

/** The box without the thin dark border that sets it off from its neighbours. */
export function inset({ x, y, width, height }: Box): Box {
  const border = Math.min(width, height) >= 4 ? 0.5 : 0;
  return { x: x + border, y: y + border, width: width - 2 * border, height: height - 2 * border };
}
