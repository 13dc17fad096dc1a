import type { Layout } from '../../../lib/layout/layout';
import { inset, planOf, type Plan } from '../../../lib/layout/plan';

/** Dark in every theme, since it stands for the room in which the LEDs shine. */
const BACKDROP = '#2a2d34';
const MARGIN = 12;

/** Draws a layout's LEDs on a canvas, which it sizes to fit. */
export class LayoutView {
  readonly plan: Plan;
  /** Its origin is the plan's. */
  readonly context: CanvasRenderingContext2D;

  constructor(
    canvas: HTMLCanvasElement,
    layout: Layout,
    room: { width: number; maxHeight: number },
  ) {
    this.plan = planOf(layout, {
      width: room.width - 2 * MARGIN,
      height: room.maxHeight - 2 * MARGIN,
    });
    const height = Math.ceil(this.plan.height) + 2 * MARGIN;
    const scale = window.devicePixelRatio;
    canvas.width = room.width * scale;
    canvas.height = height * scale;
    Object.assign(canvas.style, {
      width: `${room.width}px`,
      height: `${height}px`,
      background: BACKDROP,
    });

    const context = canvas.getContext('2d');
    if (!context) throw new Error('This browser cannot draw on a canvas.');
    context.scale(scale, scale);
    context.translate(Math.round((room.width - this.plan.width) / 2), MARGIN);
    this.context = context;
  }

  /** Takes R,G,B per LED. LEDs beyond its end are black. */
  draw(rgb: ArrayLike<number>): void {
    const { context, plan } = this;
    context.clearRect(-MARGIN, -MARGIN, plan.width + 2 * MARGIN, plan.height + 2 * MARGIN);
    plan.boxes.forEach((box, led) => {
      if (!box) return;
      const at = led * 3;
      context.fillStyle =
        at < rgb.length ? `rgb(${rgb[at]},${rgb[at + 1]},${rgb[at + 2]})` : '#000';
      const { x, y, width, height } = inset(box);
      context.fillRect(x, y, width, height);
    });
  }
}
