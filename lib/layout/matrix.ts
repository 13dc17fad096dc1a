import { InputError } from '../base/errors';
import { checkLedCount, isBlacklisted, type Area, type Layout, type Size } from './layout';

export const CABLINGS = ['snake', 'parallel'] as const;
export const DIRECTIONS = ['horizontal', 'vertical'] as const;
export const CORNERS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;

/** The way that the wire takes through a grid, of LEDs or of panels. */
export interface Wiring {
  readonly cabling?: (typeof CABLINGS)[number];
  /** Whether the wire runs along rows or along columns. */
  readonly direction?: (typeof DIRECTIONS)[number];
  readonly corner?: (typeof CORNERS)[number];
}

/** The size is that of the whole, and the wiring that within each panel. */
export interface MatrixOptions extends Size, Wiring {
  /** The size of one panel, by default the whole, and the wiring from panel to panel. */
  readonly panels?: Partial<Size> & Wiring;
}

export function matrixLayout(options: MatrixOptions): Layout {
  return gridLayout(
    cellsAlongWire(options).map((cell) => cellArea(cell, options)),
    options,
  );
}

/** Each LED's cell. Cells are numbered row by row from the top left. */
export function cellsAlongWire(matrix: MatrixOptions): number[] {
  checkLedCount(matrix.width * matrix.height);
  const { width = matrix.width, height = matrix.height, ...wiring } = matrix.panels ?? {};
  const panels = { width: matrix.width / width, height: matrix.height / height };
  if (!Number.isInteger(panels.width) || !Number.isInteger(panels.height)) {
    throw new InputError(
      `Panels of ${width} × ${height} do not fill a matrix of ${matrix.width} × ${matrix.height}. Its width and height are those of all panels together.`,
    );
  }
  const withinPanel = pathThrough({ width, height }, matrix);
  return pathThrough(panels, wiring).flatMap(([across, down]) =>
    withinPanel.map(
      ([column, row]) => (down * height + row) * matrix.width + across * width + column,
    ),
  );
}

export function cellArea(cell: number, { width, height }: Size): Area {
  const [column, row] = [cell % width, Math.floor(cell / width)];
  return {
    left: column / width,
    right: (column + 1) / width,
    top: row / height,
    bottom: (row + 1) / height,
  };
}

export function gridLayout(areas: readonly Area[], { width, height }: Size): Layout {
  const shape = width === 1 || height === 1 ? 'line' : 'surface';
  return { shape, areas, image: { width, height }, aspect: width / height };
}

function pathThrough({ width, height }: Size, wiring: Wiring): [column: number, row: number][] {
  const { cabling = 'snake', direction = 'horizontal', corner = 'top-left' } = wiring;
  const runLength = direction === 'horizontal' ? width : height;
  return Array.from({ length: width * height }, (_, index) => {
    const run = Math.floor(index / runLength);
    const runsBack = cabling === 'snake' && run % 2 === 1;
    const step = runsBack ? runLength - 1 - (index % runLength) : index % runLength;
    const [across, down] = direction === 'horizontal' ? [step, run] : [run, step];
    return [
      corner.endsWith('right') ? width - 1 - across : across,
      corner.startsWith('bottom') ? height - 1 - down : down,
    ];
  });
}

/** Row by row from the top left, as an image's pixels lie. */
export function plainRowsLayout({ width, height }: Size): Layout {
  return matrixLayout({ width, height, cabling: 'parallel' });
}

/** Whether each LED shows one pixel of the layout's image. Some pixels may have no LED. */
export function isMatrix({ shape, areas, image }: Layout): boolean {
  // Hyperion's four decimals leave an edge slightly off.
  const isOne = (pixels: number): boolean => Math.abs(pixels - 1) < 0.1;
  const isOnePixel = ({ left, right, top, bottom }: Area): boolean =>
    isOne((right - left) * image.width) && isOne((bottom - top) * image.height);
  return shape === 'surface' && areas.every((area) => isBlacklisted(area) || isOnePixel(area));
}

/** Whether it is a matrix whose LEDs lie in another order than those of `plainRowsLayout`. */
export function isRewiredMatrix(layout: Layout): boolean {
  const { width, height } = layout.image;
  const pixelOf = ({ left, right, top, bottom }: Area): number =>
    Math.floor(((top + bottom) / 2) * height) * width + Math.floor(((left + right) / 2) * width);
  return (
    isMatrix(layout) &&
    layout.areas.some((area, led) => !isBlacklisted(area) && pixelOf(area) !== led)
  );
}
