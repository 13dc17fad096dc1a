import { InputError } from '../base/errors';
import { clamp } from '../base/values';
import { checkLedCount, hyperionImageSize, type Area, type Layout } from './layout';
import { CORNERS } from './matrix';

export const FRAME_STARTS = [...CORNERS, 'gap'] as const;
export const SCREEN_ASPECT = 16 / 9;
/** How far LEDs look into the picture, in per cent. */
export const DEFAULT_DEPTH = { topAndBottom: 8, sides: 5 } as const;

/** Places are counted clockwise from the top left, as seen from the front. */
export interface TvFrameOptions {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
  /** How many places have no LED, as at the stand. */
  readonly gap?: number;
  /** The first empty place. By default the gap is in the middle of the bottom. */
  readonly gapStart?: number;
  /** Where the cable goes in. */
  readonly start?: (typeof FRAME_STARTS)[number];
  /** Moves the start this many LEDs clockwise. May be negative. */
  readonly offset?: number;
  readonly anticlockwise?: boolean;
  readonly depth?: number;
  readonly sideDepth?: number;
}

/** Follows Hyperion's classic generator, so that its numbers can be copied over. */
export function tvFrameLayout(options: TvFrameOptions): Layout {
  const { top, right, bottom, left, gap = 0, start = 'top-left', offset = 0 } = options;
  const places = top + right + bottom + left;
  checkLedCount(places);
  const gapStart = gapStartOf(options);
  if (gap >= places || (gap > 0 && gapStart + gap > places)) {
    throw new InputError(
      `A gap of ${gap} from place ${gapStart} does not fit a frame of ${places} LEDs.`,
    );
  }
  const ring = clockwiseAreas(options).toSpliced(gapStart, gap);
  const place = {
    'top-left': 0,
    'top-right': top,
    'bottom-right': top + right,
    'bottom-left': top + right + bottom,
    gap: gapStart,
  }[start];
  const first = (place - clamp(place - gapStart, 0, gap) + offset) % ring.length;
  const areas = [...ring.slice(first), ...ring.slice(0, first)];
  if (options.anticlockwise) areas.reverse();

  const [across, down] = [Math.max(top, bottom), Math.max(left, right)];
  const oneSide = [top, right, bottom, left].includes(places);
  return {
    shape: oneSide ? 'line' : 'ring',
    areas,
    image: hyperionImageSize(areas),
    aspect: across > 0 && down > 0 ? across / down : SCREEN_ASPECT,
  };
}

function gapStartOf({ top, right, bottom, gap = 0, gapStart }: TvFrameOptions): number {
  return gapStart ?? Math.max(0, top + right + Math.floor((bottom - gap) / 2));
}

function clockwiseAreas(options: TvFrameOptions): Area[] {
  const depth = (options.depth ?? DEFAULT_DEPTH.topAndBottom) / 100;
  const sideDepth = (options.sideDepth ?? DEFAULT_DEPTH.sides) / 100;
  const row = (count: number, top: number, bottom: number): Area[] =>
    spans(count).map(([left, right]) => ({ left, right, top, bottom }));
  const column = (count: number, left: number, right: number): Area[] =>
    spans(count).map(([top, bottom]) => ({ left, right, top, bottom }));
  return [
    ...row(options.top, 0, depth),
    ...column(options.right, 1 - sideDepth, 1),
    ...row(options.bottom, 1 - depth, 1).reverse(),
    ...column(options.left, 0, sideDepth).reverse(),
  ];
}

/** Hyperion keeps four decimals, which decides on which side of a pixel some edges fall. */
function spans(count: number): [number, number][] {
  const edge = (index: number): number => Math.round((1e4 * index) / count) / 1e4;
  return Array.from({ length: count }, (_, index) => [edge(index), edge(index + 1)]);
}
