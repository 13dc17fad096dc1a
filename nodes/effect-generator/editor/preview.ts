import { Animation } from '../../../lib/effects/animation';
import type { Declaration } from '../../../lib/effects/declaration';
import type { RawArgs } from '../../../lib/effects/running-effect';
import type { Layout } from '../../../lib/layout/layout';
import { LayoutView } from '../../led-layout/editor/layout-view';

const ROOM = { width: 450, maxHeight: 170 };
const FRAME_GAP = 30;
export const CLOCK = { now: (): number => performance.now(), wallTime: (): number => Date.now() };
/** An effect that takes minutes, or waits for numbers, is shown in a loop of this many seconds. */
const LOOP = 8;

export function drawTour(animation: Animation, pixels: Uint8Array): void {
  animation.draw(pixels, animation.tour((CLOCK.now() / 1000 / LOOP) % 1));
}

/** The picture in the dialog. Built-in effects run in the browser, on the code that the node runs. */
export class Preview {
  private shown: { layout: Layout; view: LayoutView } | undefined;
  private playing: { effect: Declaration; animation: Animation } | undefined;
  private request = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {}

  /** Throws for bad arguments. */
  play(effect: Declaration, args: RawArgs, layout: Layout): void {
    const before = this.playing?.effect === effect ? this.playing.animation : undefined;
    const animation = new Animation(effect, layout, args, CLOCK, { before });
    this.stop();
    this.playing = { effect, animation };
    const pixels = new Uint8Array(layout.areas.length * 3);
    let drawnAt = -Infinity;
    const step = (now: number): void => {
      this.request = requestAnimationFrame(step);
      if (now - drawnAt < FRAME_GAP) return;
      drawnAt = now;
      drawTour(animation, pixels);
      this.draw(pixels, layout);
    };
    step(CLOCK.now());
  }

  draw(pixels: ArrayLike<number>, layout: Layout): void {
    if (this.shown?.layout !== layout)
      this.shown = { layout, view: new LayoutView(this.canvas, layout, ROOM) };
    this.shown.view.draw(pixels);
  }

  stop(): void {
    cancelAnimationFrame(this.request);
    this.playing = undefined;
  }
}
