import type { Layout, Size } from './layout';

/** An area thinner than this shows black, as in Hyperion. */
const THINNEST = 1e-6;

/** The top or the bottom of an LED's rectangle of pixels. */
interface Edge {
  readonly led: number;
  readonly from: number;
  readonly to: number;
  readonly sign: 1 | -1;
}

/**
 * Gives each LED the mean of its area, truncated, for images of one size. It sweeps the image once
 * with running sums, so the cost does not grow with how much the areas overlap.
 */
export class ImageMapper {
  /** For each boundary between rows, the edges that lie on it. */
  private readonly edges: (Edge[] | undefined)[] = [];
  private readonly pixelCounts: Uint32Array;
  private readonly totals: Uint32Array;
  private readonly columns: Uint32Array;
  private readonly sumsToLeft: Uint32Array;

  constructor(
    { areas }: Layout,
    readonly width: number,
    readonly height: number,
  ) {
    this.pixelCounts = new Uint32Array(areas.length).fill(1);
    this.totals = new Uint32Array(areas.length * 3);
    this.columns = new Uint32Array(width * 3);
    this.sumsToLeft = new Uint32Array((width + 1) * 3);
    areas.forEach((area, led) => {
      if (area.right - area.left < THINNEST || area.bottom - area.top < THINNEST) return;
      const [from, to] = pixelRange(area.left, area.right, width);
      const [top, bottom] = pixelRange(area.top, area.bottom, height);
      (this.edges[top] ??= []).push({ led, from, to, sign: -1 });
      (this.edges[bottom] ??= []).push({ led, from, to, sign: 1 });
      this.pixelCounts[led] = (to - from) * (bottom - top);
    });
  }

  fits({ width, height }: Size): boolean {
    return width === this.width && height === this.height;
  }

  /** Takes rows of R,G,B and gives R,G,B per LED. With a stride of 4, each fourth byte is skipped. */
  map(image: ArrayLike<number>, stride: 3 | 4 = 3): Uint8Array<ArrayBuffer> {
    const { columns, totals, pixelCounts } = this;
    columns.fill(0);
    totals.fill(0);
    for (let row = 0, source = 0; row < this.height; row++) {
      for (let at = 0; at < columns.length; at += 3, source += stride) {
        columns[at] += image[source];
        columns[at + 1] += image[source + 1];
        columns[at + 2] += image[source + 2];
      }
      const edges = this.edges[row + 1];
      if (edges) this.addSumsAbove(edges);
    }
    const leds = new Uint8Array(totals.length);
    for (let at = 0; at < leds.length; at++) leds[at] = totals[at] / pixelCounts[(at / 3) | 0];
    return leds;
  }

  /** An area's sum is all that lies above its bottom, less all that lies above its top. */
  private addSumsAbove(edges: readonly Edge[]): void {
    const { columns, sumsToLeft, totals } = this;
    for (let at = 0; at < columns.length; at++) sumsToLeft[at + 3] = sumsToLeft[at] + columns[at];
    for (const { led, from, to, sign } of edges) {
      for (let channel = 0; channel < 3; channel++) {
        totals[led * 3 + channel] +=
          sign * (sumsToLeft[to * 3 + channel] - sumsToLeft[from * 3 + channel]);
      }
    }
  }
}

/** From the first pixel up to but not including the last; never empty. */
function pixelRange(min: number, max: number, size: number): [number, number] {
  const first = Math.min(Math.round(size * min), size - 1);
  return [first, Math.max(Math.round(size * max), first + 1)];
}
