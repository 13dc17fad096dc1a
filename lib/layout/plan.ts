import { isBlacklisted, placesOnLine, type Area, type Layout, type Size } from './layout';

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
const NEVER_FOLDED = 100;
/** From one row of a folded strip to the next, in LEDs. */
const ROW_PITCH = 2;
const DEEPEST_CORNER = 0.25;

/** Fits the layout into the room that there is. A long strip is folded into equal rows. */
export function planOf(layout: Layout, room: Size): Plan {
  return layout.shape === 'line' ? planLine(layout, room) : planPicture(layout, room);
}

function planLine(layout: Layout, room: Size): Plan {
  const { length: count, places } = placesOnLine(layout);
  const mostRows = Math.sqrt((count * room.height) / (room.width * ROW_PITCH));
  const longestRow = Math.max(room.width / SMALLEST_IN_A_ROW, NEVER_FOLDED);
  const rows = Math.ceil(Math.min(count / longestRow, mostRows));
  const columns = Math.ceil(count / rows);
  const side = Math.min(room.width / columns, LARGEST_LED);
  const pitch = Math.min(room.height / rows, Math.max(side, 10) * ROW_PITCH);
  const height = Math.min(Math.max(side, 14), rows > 1 ? 0.7 * pitch : pitch);
  const boxes = places.map((place, led) =>
    isBlacklisted(layout.areas[led])
      ? undefined
      : {
          x: (place % columns) * side,
          y: Math.floor(place / columns) * pitch,
          width: side,
          height,
        },
  );
  return { width: columns * side, height: (rows - 1) * pitch + height, boxes };
}

function planPicture({ shape, areas, aspect, grid }: Layout, room: Size): Plan {
  const width = Math.min(room.width, room.height * aspect);
  const height = width / aspect;
  const isFrame = shape === 'ring' && !grid;
  const drawn = isFrame ? clearOfCorners(areas) : areas;
  const boxes = drawn.map(({ left, right, top, bottom }, led) =>
    isBlacklisted(areas[led])
      ? undefined
      : {
          x: left * width,
          y: top * height,
          width: (right - left) * width,
          height: (bottom - top) * height,
        },
  );
  return { width, height, boxes };
}

/** Two sides of a frame both look at the corner between them. Drawn so, one would hide the other. */
function clearOfCorners(areas: readonly Area[]): Area[] {
  const linedUp = (led: number, from: keyof Area, to: keyof Area): boolean =>
    [areas.at(led - 1), areas.at((led + 1) % areas.length)].some(
      (next) => next?.[from] === areas[led][from] && next[to] === areas[led][to],
    );
  const inRow = areas.map((_, led) => linedUp(led, 'top', 'bottom'));
  const inColumn = areas.map((_, led) => !inRow[led] && linedUp(led, 'left', 'right'));
  const row = areas.find((area, led) => inRow[led] && !isBlacklisted(area));
  const column = areas.find((_, led) => inColumn[led]);
  if (!row || !column) return [...areas];

  const within = (margin: number, edge: number): number => {
    const kept = Math.min(margin, DEEPEST_CORNER);
    return kept + edge * (1 - 2 * kept);
  };
  const [rowDepth, columnDepth] = [row.bottom - row.top, column.right - column.left];
  return areas.map((area, led) => {
    if (inRow[led])
      return {
        ...area,
        left: within(columnDepth, area.left),
        right: within(columnDepth, area.right),
      };
    if (!inColumn[led]) return area;
    return { ...area, top: within(rowDepth, area.top), bottom: within(rowDepth, area.bottom) };
  });
}

/** The box without the thin dark border that sets it off from its neighbours. */
export function inset({ x, y, width, height }: Box): Box {
  const border = Math.min(width, height) >= 4 ? 0.5 : 0;
  return { x: x + border, y: y + border, width: width - 2 * border, height: height - 2 * border };
}
