import { clamp } from '../../base/values';
import type { Size } from '../../layout/layout';

/** Red, green, blue and opacity in one number, 0xAARRGGBB, the colours scaled by the opacity. */
export type Ink = number;

export function inkOf(red: number, green: number, blue: number, alpha: number): Ink {
  return packInk(scale(red, alpha), scale(green, alpha), scale(blue, alpha), alpha);
}

export function packInk(red: number, green: number, blue: number, alpha: number): Ink {
  return (alpha << 24) | (red << 16) | (green << 8) | blue;
}

export function isOpaque(ink: Ink): boolean {
  return ink >>> 24 === 255;
}

function scale(value: number, byte: number): number {
  return ((value * byte + 127) / 255) | 0;
}

/** An opaque picture: R,G,B for each pixel, row by row. */
export class Bitmap implements Size {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly data: Uint8Array = new Uint8Array(width * height * 3),
  ) {}

  contains(x: number, y: number): boolean {
    return x >= 0 && x < this.width && y >= 0 && y < this.height;
  }

  offsetOf(x: number, y: number): number {
    return (y * this.width + x) * 3;
  }

  /** Lays ink over a pixel that lies inside the picture. */
  blend(x: number, y: number, ink: Ink): void {
    const { data } = this;
    const at = this.offsetOf(x, y);
    const showing = 255 - (ink >>> 24);
    data[at] = ((ink >> 16) & 255) + scale(data[at], showing);
    data[at + 1] = ((ink >> 8) & 255) + scale(data[at + 1], showing);
    data[at + 2] = (ink & 255) + scale(data[at + 2], showing);
  }

  copy(): Bitmap {
    return new Bitmap(this.width, this.height, this.data.slice());
  }

  /** The same picture with more pixels, blended between the old ones. */
  enlarged(width: number, height: number): Bitmap {
    const result = new Bitmap(width, height);
    for (let y = 0; y < height; y++) {
      const [top, bottom, down] = neighbours(y, height, this.height);
      for (let x = 0; x < width; x++) {
        const [left, right, across] = neighbours(x, width, this.width);
        for (let channel = 0; channel < 3; channel++) {
          const inRow = (row: number): number =>
            this.data[this.offsetOf(left, row) + channel] * (1 - across) +
            this.data[this.offsetOf(right, row) + channel] * across;
          const value = inRow(top) * (1 - down) + inRow(bottom) * down;
          result.data[result.offsetOf(x, y) + channel] = Math.round(value);
        }
      }
    }
    return result;
  }
}

/** The two old pixels around a new one, and how far it lies towards the second. */
function neighbours(index: number, count: number, oldCount: number): [number, number, number] {
  const position = clamp(((index + 0.5) * oldCount) / count - 0.5, 0, oldCount - 1);
  return [Math.floor(position), Math.ceil(position), position % 1];
}
