import type { Layout, Size } from './layout';
import { planOf } from './plan';

const NO_LED = -1;
/** In pixels. Smaller LEDs touch each other. */
const SMALLEST_WITH_GAP = 4;

/** A small picture of a layout, which costs the same to paint however many LEDs it has. */
export class Thumbnail implements Size {
  readonly width: number;
  readonly height: number;
  private readonly ledAtPixel: Int32Array;

  constructor(layout: Layout, room: Size) {
    const plan = planOf(layout, room);
    const width = (this.width = Math.max(Math.round(plan.width), 1));
    this.height = Math.max(Math.round(plan.height), 1);
    this.ledAtPixel = new Int32Array(width * this.height).fill(NO_LED);
    plan.boxes.forEach((box, led) => {
      if (!box) return;
      const gap = Math.min(box.width, box.height) >= SMALLEST_WITH_GAP ? 1 : 0;
      const [left, right] = [Math.round(box.x), Math.round(box.x + box.width) - gap];
      for (let y = Math.round(box.y); y < Math.round(box.y + box.height) - gap; y++)
        this.ledAtPixel.fill(led, y * width + left, y * width + right);
    });
  }

  /** From R,G,B per LED to R,G,B,A per pixel. Pixels between the LEDs are left as they are. */
  paint(leds: Uint8Array, rgba: Uint8Array | Uint8ClampedArray): void {
    for (let pixel = 0; pixel < this.ledAtPixel.length; pixel++) {
      const led = this.ledAtPixel[pixel];
      if (led === NO_LED) continue;
      for (let part = 0; part < 3; part++) rgba[pixel * 4 + part] = leds[led * 3 + part];
      rgba[pixel * 4 + 3] = 255;
    }
  }
}
