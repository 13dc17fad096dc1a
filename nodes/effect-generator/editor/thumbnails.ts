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

/** Moving pictures of built-in effects on one layout. Only those in view are drawn. */
export class Thumbnails {
  private readonly thumbnail: Thumbnail;
  private readonly leds: Uint8Array;
  private readonly image: ImageData;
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

  constructor(private readonly layout: Layout) {
    this.thumbnail = new Thumbnail(layout, ROOM);
    this.leds = new Uint8Array(layout.areas.length * 3);
    this.image = new ImageData(this.thumbnail.width, this.thumbnail.height);
    this.step();
  }

  canvasFor(effect: Declaration): HTMLCanvasElement {
    const { width, height } = this.thumbnail;
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    let animation: Animation | undefined;
    this.painters.set(canvas, () => {
      drawTour((animation ??= new Animation(effect, this.layout, {}, CLOCK)), this.leds);
      this.thumbnail.paint(this.leds, this.image.data);
      canvas.getContext('2d')?.putImageData(this.image, 0, 0);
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
