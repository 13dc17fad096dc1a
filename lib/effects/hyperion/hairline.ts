import type { Size } from '../../layout/layout';
import { onGrid, roundSlope } from './area';
import type { Point } from './transform';

type Plot = (x: number, y: number) => void;

/** A line as one pixel for each step along its longer axis, from the low end to the high one. */
interface Run {
  readonly steep: boolean;
  /** The pen moves from the high end to the low one. */
  readonly backwards: boolean;
  readonly low: number;
  readonly high: number;
  /** The other coordinate is ⌊base + slope × step⌋. */
  readonly base: number;
  readonly slope: number;
}

/** Which ends of a line reach half a pixel further. */
interface Caps {
  readonly start: boolean;
  readonly end: boolean;
}

const NO_CAPS: Caps = { start: false, end: false };

/** A line one pixel wide, with both of its end pixels. */
export function traceLine(from: Point, to: Point, size: Size, plot: Plot): void {
  const visible = clip(from, to, size);
  const run = visible && runOf(...visible, { start: true, end: true });
  if (run) plotRun(run, plot);
}

/** A closed outline one pixel wide. Its corners are mended, so as not to gape or blend twice. */
export function traceLoop(corners: readonly Point[], size: Size, plot: Plot): void {
  const closing = clip(corners[corners.length - 1], corners[0], size);
  let previous = closing && runOf(...closing, NO_CAPS);
  let pen = previous && closing?.[1] === corners[0] ? endsOf(previous).last : undefined;
  corners.forEach((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const visible = clip(from, to, size);
    if (visible?.[1] !== to) pen = undefined;
    if (!visible) return;
    const { steep, backwards } = headingOf(...visible);
    const turnsBack = previous?.steep === steep && previous.backwards !== backwards;
    const whole = runOf(...visible, { start: turnsBack, end: false });
    const run = whole && turnsBack && pen ? notBehind(whole, pen) : whole;
    if (!run) return;
    plotRun(pen && previous ? joined(run, previous, pen) : run, plot);
    pen = endsOf(run).last;
    previous = run;
  });
}

/** The tip of a sharp corner does not reach back past the pen. */
function notBehind(run: Run, pen: Point): Run | undefined {
  if (run.backwards || pen[run.steep ? 'y' : 'x'] !== run.low + 1) return run;
  return run.low < run.high ? { ...run, low: run.low + 1 } : undefined;
}

/** The run without a first pixel that the pen has just drawn, or with one more to reach the pen. */
function joined(run: Run, previous: Run, pen: Point): Run {
  const { first } = endsOf(run);
  const [apartX, apartY] = [Math.abs(first.x - pen.x), Math.abs(first.y - pen.y)];
  const turns = run.steep !== previous.steep || run.backwards !== previous.backwards;
  const isSquareCorner = Math.abs(run.slope) < 0.25 && Math.abs(previous.slope) < 0.25;
  const gapes = Math.max(apartX, apartY) > 1 || (isSquareCorner && apartX > 0 && apartY > 0);
  const extra = apartX + apartY === 0 ? -1 : Number(turns && gapes);
  return run.backwards ? { ...run, high: run.high + extra } : { ...run, low: run.low - extra };
}

function headingOf(from: Point, to: Point): Pick<Run, 'steep' | 'backwards'> {
  const [right, down] = [snap(to.x) - snap(from.x), snap(to.y) - snap(from.y)];
  const steep = Math.abs(right) < Math.abs(down);
  return { steep, backwards: (steep ? down : right) < 0 };
}

function runOf(from: Point, to: Point, caps: Caps): Run | undefined {
  const { steep, backwards } = headingOf(from, to);
  const [lowEnd, highEnd] = (backwards ? [to, from] : [from, to]).map(({ x, y }) => ({
    along: snap(steep ? y : x),
    across: snap(steep ? x : y),
  }));
  const [lowCap, highCap] = backwards ? [caps.end, caps.start] : [caps.start, caps.end];
  const low = Math.round(lowEnd.along - (lowCap ? 0.5 : 0));
  const high = Math.round(highEnd.along + (highCap ? 0.5 : 0)) - 1;
  if (!(lowEnd.along < highEnd.along && low <= high)) return undefined;
  const slope = roundSlope((highEnd.across - lowEnd.across) / (highEnd.along - lowEnd.along));
  // A rising line is sampled in the middle of each step, a falling one at its start.
  const base = lowEnd.across + slope * ((slope > 0 ? 0.5 : 0) - lowEnd.along);
  return { steep, backwards, low, high, base, slope };
}

function snap(coordinate: number): number {
  return onGrid(coordinate, Math.trunc);
}

function pixelOf({ steep, base, slope }: Run, step: number): Point {
  const across = Math.floor(base + slope * step);
  return steep ? { x: across, y: step } : { x: step, y: across };
}

function endsOf(run: Run): { first: Point; last: Point } {
  const [first, last] = run.backwards ? [run.high, run.low] : [run.low, run.high];
  return { first: pixelOf(run, first), last: pixelOf(run, last) };
}

function plotRun(run: Run, plot: Plot): void {
  for (let step = run.low; step <= run.high; step++) {
    const { x, y } = pixelOf(run, step);
    plot(x, y);
  }
}

/** The part of a line within a pixel of the image, so that a huge line costs no more. */
function clip(from: Point, to: Point, size: Size): [Point, Point] | undefined {
  const inColumns = clipAxis([from, to], 'x', size.width + 1);
  const visible = inColumns && clipAxis(inColumns, 'y', size.height + 1);
  // Piled-up shears can leave numbers so large that cutting them is no longer exact.
  const isNear = ({ x }: Point): boolean => x > -2 && x < size.width + 2;
  return visible?.every(isNear) ? visible : undefined;
}

function clipAxis(ends: [Point, Point], axis: 'x' | 'y', most: number): [Point, Point] | undefined {
  const [from, to] = ends;
  const least = -1;
  if (!(Math.max(from[axis], to[axis]) > least && Math.min(from[axis], to[axis]) < most)) {
    return undefined;
  }
  const other = axis === 'x' ? 'y' : 'x';
  const slope = (to[other] - from[other]) / (to[axis] - from[axis]);
  const cut = (end: Point): Point => {
    if (end[axis] >= least && end[axis] <= most) return end;
    const border = end[axis] < least ? least : most;
    return { ...end, [axis]: border, [other]: end[other] + slope * (border - end[axis]) };
  };
  return [cut(from), cut(to)];
}
