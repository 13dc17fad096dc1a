import type { Canvas } from './canvas';
import { type Content, paintContent, withoutFirst } from './content';
import type { LayerSettings } from './settings';

/** Which LEDs of the incoming picture a layer shows, and where on the strip. */
export class Placement {
  private readonly from: number;

  constructor(private readonly settings: LayerSettings) {
    this.from = settings.from ?? 0;
  }

  /** Whether it shows the whole picture, once, on just that many of the strip's first LEDs. */
  covers(length: number, ledCount: number): boolean {
    const { start, mirror } = this.settings;
    return start === 0 && this.from === 0 && !mirror && this.lengthOn(ledCount) === length;
  }

  /** How many LEDs it covers of a strip this long. */
  lengthOn(ledCount: number): number {
    return Math.max(0, Math.min(this.settings.count, ledCount - this.settings.start));
  }

  /** How long a picture must be to fill it on a strip this long. */
  pictureLengthOn(ledCount: number): number {
    const length = this.lengthOn(ledCount);
    return length && this.from + (this.settings.mirror ? Math.ceil(length / 2) : length);
  }

  /** How long a strip must be to show a picture this long. */
  reachOf(pictureLength: number): number {
    const { start, mirror } = this.settings;
    return start + Math.max(pictureLength - this.from, 1) * (mirror ? 2 : 1);
  }

  paint(canvas: Canvas, content: Content, ledCount: number): void {
    const { start, reverse, mirror } = this.settings;
    const end = start + this.lengthOn(ledCount);
    const shown = this.from === 0 ? content : withoutFirst(content, this.from);
    const first = mirror ? Math.floor((start + end) / 2) : start;
    paintContent(canvas, shown, first, end);
    if (reverse) canvas.reverse(first, end);
    if (mirror) canvas.mirrorOntoFirstHalf(start, end);
  }
}
