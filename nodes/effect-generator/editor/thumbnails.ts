import { Animation } from '../../../lib/effects/animation';
import type { Declaration } from '../../../lib/effects/declaration';
import type { Layout } from '../../../lib/layout/layout';
import { Thumbnail } from '../../../lib/layout/thumbnail';
import { CLOCK, drawTour } from './preview';

const ROOM = { width: 96, height: 56 };
/** In milliseconds. */
const FRAME_GAP = 50;
/** With very many LEDs the frames come less often, so that the editor keeps most of its time. */
const REST_PER_WORK = 4;

/** What all effects on one layout draw with, in turn. */
interface Scratch {
  readonly thumbnail: Thumbnail;
  readonly leds: Uint8Array;
  readonly image: ImageData;
}

/** Moving pictures of built-in effects. Only those in view are drawn. */
export class Thumbnails {
  private readonly scratches = new Map<Layout, Scratch>();
  private readonly painters = new Map<Element, () => void>();
  private readonly inView = new Set<Element>();
  private readonly observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) this.inView.add(target);
      else this.inView.delete(target);
    }
  });
  private request = 0;
  private dueAt = 0;

  constructor(private readonly layoutFor: (effect: Declaration) => Layout) {
    this.step();
  }

  canvasFor(effect: Declaration): HTMLCanvasElement {
    const layout = this.layoutFor(effect);
    const scratch = this.scratches.get(layout) ?? scratchFor(layout);
    this.scratches.set(layout, scratch);
    const { thumbnail, leds, image } = scratch;
    const { width, height } = thumbnail;
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    let animation: Animation | undefined;
    this.painters.set(canvas, () => {
      drawTour((animation ??= new Animation(effect, layout, {}, CLOCK)), leds);
      thumbnail.paint(leds, image.data);
      canvas.getContext('2d')?.putImageData(image, 0, 0);
    });
    this.observer.observe(canvas);
    return canvas;
  }

  stop(): void {
    cancelAnimationFrame(this.request);
    this.observer.disconnect();
  }

  private step(): void {
    this.request = requestAnimationFrame(() => this.step());
    const start = CLOCK.now();
    if (start < this.dueAt) return;
    for (const canvas of this.inView) this.painters.get(canvas)?.();
    this.dueAt = start + Math.max(FRAME_GAP, (1 + REST_PER_WORK) * (CLOCK.now() - start));
  }
}

function scratchFor(layout: Layout): Scratch {
  const thumbnail = new Thumbnail(layout, ROOM);
  const image = new ImageData(thumbnail.width, thumbnail.height);
  return { thumbnail, leds: new Uint8Array(layout.areas.length * 3), image };
}
