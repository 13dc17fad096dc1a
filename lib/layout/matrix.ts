import { checkLedCount, isBlacklisted, type Area, type Layout, type Size } from './layout';

export const CABLINGS = ['snake', 'parallel'] as const;
export const DIRECTIONS = ['horizontal', 'vertical'] as const;
export const CORNERS = ['top-left', 'top-right', 'bottom-left', 'bottom-right'] as const;

export interface MatrixOptions extends Size {
  readonly cabling?: (typeof CABLINGS)[number];
  /** Whether the wire runs along rows or along columns. */
  readonly direction?: (typeof DIRECTIONS)[number];
  readonly corner?: (typeof CORNERS)[number];
}

export function matrixLayout(options: MatrixOptions): Layout {
  const { width, height } = options;
  const { cabling = 'snake', direction = 'horizontal', corner = 'top-left' } = options;
  checkLedCount(width * height);
  const runLength = direction === 'horizontal' ? width : height;

  const areas = Array.from({ length: width * height }, (_, led): Area => {
    const run = Math.floor(led / runLength);
    const runsBack = cabling === 'snake' && run % 2 === 1;
    const step = runsBack ? runLength - 1 - (led % runLength) : led % runLength;
    const [across, down] = direction === 'horizontal' ? [step, run] : [run, step];
    const column = corner.endsWith('right') ? width - 1 - across : across;
    const row = corner.startsWith('bottom') ? height - 1 - down : down;
    return {
      left: column / width,
      right: (column + 1) / width,
      top: row / height,
      bottom: (row + 1) / height,
    };
  });
  const shape = width === 1 || height === 1 ? 'line' : 'surface';
  return { shape, areas, image: { width, height }, aspect: width / height };
}

/** Row by row from the top left, as an image's pixels lie. */
export function plainRowsLayout({ width, height }: Size): Layout {
  return matrixLayout({ width, height, cabling: 'parallel' });
}

/** Whether each LED shows one pixel of the layout's image. Some pixels may have no LED. */
export function isMatrix({ shape, areas, image }: Layout): boolean {
  const isOnePixel = ({ left, right, top, bottom }: Area): boolean =>
    Math.round((right - left) * image.width) === 1 &&
    Math.round((bottom - top) * image.height) === 1;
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
