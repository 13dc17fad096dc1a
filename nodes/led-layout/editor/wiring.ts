import type { Box } from '../../../lib/layout/plan';
import type { LayoutView } from './layout-view';

type Point = readonly [x: number, y: number];

const FIRST_COLOR = [242, 150, 50];
const LAST_COLOR = [60, 100, 200];
const MOST_ARROWS = 24;
const ARROW_SPACING = 70;
/** With more LEDs the wire would hide them. */
const MOST_WIRED = 1100;

/** Shows the order of the LEDs: orange to blue, with the wire, arrows, and the first and last number. */
export function drawWiring(view: LayoutView): void {
  const { context, plan } = view;
  const last = plan.boxes.length - 1;
  view.draw(
    Uint8Array.from({ length: plan.boxes.length * 3 }, (_, at) => {
      const part = Math.floor(at / 3) / Math.max(last, 1);
      return FIRST_COLOR[at % 3] * (1 - part) + LAST_COLOR[at % 3] * part;
    }),
  );

  const shown = plan.boxes.flatMap((box, led) => (box ? [{ led, centre: centreOf(box) }] : []));
  drawWire(
    context,
    shown.map(({ centre }) => centre),
  );
  const [first, end] = [shown.at(0), shown.at(-1)];
  if (!first || !end) return;
  // On a closed frame the two ends are neighbours, and the first must stay readable.
  if (distance(first.centre, end.centre) > 36) drawLabel(context, end.centre, end.led, '#c8d6ff');
  drawLabel(context, first.centre, first.led, '#fff');
}

function drawWire(context: CanvasRenderingContext2D, points: readonly Point[]): void {
  const hops = points
    .slice(1)
    .map((to, index) => ({ from: points[index], to, length: distance(points[index], to) }));
  const usual = hops.map(({ length }) => length).sort((one, other) => one - other)[
    hops.length >> 1
  ];
  // A long hop is a cable back to the start of a row, or across a gap.
  const short = hops.filter(({ length }) => length > 0 && length < 2.5 * usual);

  context.strokeStyle = '#ffffff80';
  context.beginPath();
  for (const { from, to } of points.length <= MOST_WIRED ? short : []) {
    context.moveTo(...from);
    context.lineTo(...to);
  }
  context.stroke();

  const spacing = Math.max(ARROW_SPACING, (short.length * usual) / MOST_ARROWS);
  let untilArrow = 16;
  for (const { from, to, length } of short) {
    untilArrow -= length;
    if (untilArrow > 0) continue;
    untilArrow = spacing;
    drawArrow(context, from, to);
  }
}

function drawArrow(context: CanvasRenderingContext2D, from: Point, to: Point): void {
  context.save();
  context.translate((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
  context.rotate(Math.atan2(to[1] - from[1], to[0] - from[0]));
  context.fillStyle = '#fff';
  context.fill(new Path2D('M5 0 L-3 -4.5 L-3 4.5 Z'));
  context.restore();
}

function drawLabel(
  context: CanvasRenderingContext2D,
  [x, y]: Point,
  led: number,
  color: string,
): void {
  context.font = 'bold 11px sans-serif';
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  const width = Math.max(context.measureText(String(led)).width + 6, 18);
  context.fillStyle = color;
  context.beginPath();
  context.roundRect(x - width / 2, y - 9, width, 18, 9);
  context.fill();
  context.fillStyle = '#000';
  context.fillText(String(led), x, y + 1);
}

function centreOf({ x, y, width, height }: Box): Point {
  return [x + width / 2, y + height / 2];
}

function distance(one: Point, other: Point): number {
  return Math.hypot(one[0] - other[0], one[1] - other[1]);
}
