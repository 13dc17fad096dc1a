import { InputError } from '../base/errors';
import { Fields, numberIn } from '../base/fields';
import { describe, isRecord } from '../base/values';
import { BLACKLISTED, checkLedCount, LED_COUNT, type Area, type Layout, type Size } from './layout';
import { cellArea, cellsAlongWire, gridLayout, type MatrixOptions } from './matrix';

/** Both files have one number for each place, row by row from the top left. */
export type WledFile =
  /** ledmap.json: the number on the wire of the LED at that place, or -1 for none. */
  | { readonly kind: 'ledmap'; readonly places: readonly number[]; readonly size?: Size }
  /** 2d-gaps.json: 1 for an LED, 0 for one that stays dark, -1 where the wire has none. */
  | { readonly kind: 'gaps'; readonly places: readonly number[] };

/** WLED keeps 16 bits, in which this is -1. */
const NO_LED = 0xffff;
const ENTRY = { min: -Infinity, max: NO_LED, whole: true };

/** The file that pasted values are, if they are one of WLED's. */
export function wledFileOf(values: readonly unknown[]): WledFile | undefined {
  const [first] = values;
  if (values.length === 1 && isRecord(first) && Array.isArray(first.map)) {
    const places = placesOf(first.map);
    return { kind: 'ledmap', places, size: sizeOf(new Fields(first), places.length) };
  }
  const list: readonly unknown[] = values.length === 1 && Array.isArray(first) ? first : values;
  if (numberIn(list[0], ENTRY) === undefined) return undefined;
  const places = placesOf(list);
  return { kind: places.some((entry) => entry > 1) ? 'ledmap' : 'gaps', places };
}

/** `matrix` stands for WLED's own 2D settings, which the files leave out. */
export function wledLayout(file: WledFile, matrix: MatrixOptions): Layout {
  const { length } = file.places;
  const fitsMatrix = length === matrix.width * matrix.height;
  if (file.kind === 'ledmap') {
    const { width, height } = file.size ?? (fitsMatrix ? matrix : { width: length, height: 1 });
    return ledmapLayout(file.places, { width, height });
  }
  if (fitsMatrix) return gapsLayout(file.places, matrix);
  throw new InputError(
    `The list of gaps has ${length} places, but the matrix is ${matrix.width} × ${matrix.height}. Set its width and height as in WLED.`,
  );
}

function placesOf(list: readonly unknown[]): number[] {
  checkLedCount(list.length);
  return list.map((entry, place) => {
    const number = numberIn(entry, ENTRY);
    if (number !== undefined) return number === NO_LED ? -1 : number;
    throw new InputError(
      `Place ${place} of the layout is ${describe(entry)}, but must be a whole number from -1 to ${NO_LED - 1}.`,
    );
  });
}

function sizeOf(file: Fields, places: number): Size | undefined {
  const [width, height] = ['width', 'height'].map((side) => file.number(side, LED_COUNT));
  if (width) return { width, height: height ?? Math.ceil(places / width) };
  return height ? { width: Math.ceil(places / height), height } : undefined;
}

function ledmapLayout(places: readonly number[], size: Size): Layout {
  const cells = size.width * size.height;
  checkLedCount(cells);
  if (places.length > cells) {
    throw new InputError(
      `The map has ${places.length} places, but says that it is ${size.width} × ${size.height}.`,
    );
  }
  const areas: (Area | undefined)[] = [];
  for (let cell = 0; cell < cells; cell++) {
    // As in WLED, places past the map's end keep their own number, and an LED shows its last place.
    const led = places.at(cell) ?? cell;
    if (led >= 0) areas[led] = cellArea(cell, size);
  }
  return mappedLayout(
    Array.from(areas, (area) => area ?? BLACKLISTED),
    size,
  );
}

function gapsLayout(places: readonly number[], matrix: MatrixOptions): Layout {
  const areas = cellsAlongWire(matrix)
    .filter((cell) => places[cell] >= 0)
    .map((cell) => (places[cell] > 0 ? cellArea(cell, matrix) : BLACKLISTED));
  return mappedLayout(areas, matrix);
}

function mappedLayout(areas: readonly Area[], size: Size): Layout {
  checkLedCount(areas.length);
  const layout = gridLayout(areas, size);
  return { ...layout, grid: layout.image };
}
