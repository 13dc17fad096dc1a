import type { Geometry } from './geometry';
import { BLACK, dim, lighten, put, type Packed } from './pixels';

/**
 * Cells to draw dots and streaks on, counted from the bottom left. A strip is one column that stands
 * on its first LED. A ring is two, its left and right halves from the bottom to the top.
 */
export class Grid {
  readonly width: number;
  readonly height: number;
  /** Multiplies a movement to the side: 1 on a surface, and 0 where there is no room for one. */
  readonly sideways: number;
  private readonly cells: Int32Array;
  private readonly cellOfLed: Int32Array;

  constructor({ shape, count, steps, lanes, step, lane, angle }: Geometry) {
    this.sideways = Number(shape === 'surface' && steps > 1 && lanes > 1);
    if (this.sideways) {
      [this.width, this.height] = [steps, lanes];
      this.cellOfLed = step.map((column, led) => (lanes - 1 - lane[led]) * steps + column);
    } else if (shape === 'ring') {
      [this.width, this.height] = [2, Math.ceil(count / 2)];
      this.cellOfLed = new Int32Array(count);
      const clockwise = [...angle.keys()].sort((one, other) => angle[one] - angle[other]);
      clockwise.forEach((led, rank) => {
        const row = rank - this.height;
        this.cellOfLed[led] = row < 0 ? 2 * (-1 - row) + 1 : 2 * row;
      });
    } else {
      [this.width, this.height] = [1, steps * lanes];
      this.cellOfLed = step.map((column, led) => column + lanes - 1 - lane[led]);
    }
    this.cells = new Int32Array(this.width * this.height);
  }

  /** The column at a part of the width, from 0 up to 1. */
  column(part: number): number {
    return Math.floor(part * this.width);
  }

  /** How many particles make a share of the cells. At least one. */
  share(part: number): number {
    return Math.ceil(part * this.cells.length);
  }

  clear(color: Packed = BLACK): void {
    this.cells.fill(color);
  }

  /** Lights one cell. Like all that is drawn here, it never darkens what is there. */
  light(column: number, row: number, color: Packed): void {
    if (column < 0 || column >= this.width || row < 0 || row >= this.height) return;
    const cell = row * this.width + column;
    this.cells[cell] = lighten(this.cells[cell], color);
  }

  /** A round light that may lie between cells. */
  dot(x: number, y: number, color: Packed, radius = 1): void {
    const reach = radius * this.sideways;
    for (let row = Math.ceil(y - radius); row < y + radius; row++) {
      for (let column = Math.ceil(x - reach); column <= x + reach; column++) {
        const cover = radius - Math.sqrt((column - x) ** 2 + (row - y) ** 2);
        // The root makes up for gamma, or a moving dot would pulse from cell to cell.
        if (cover > 0) this.light(column, row, dim(color, Math.sqrt(cover)));
      }
    }
  }

  /** A dot with a tail that fades out at the given offset from it. */
  streak(x: number, y: number, tailX: number, tailY: number, color: Packed): void {
    const length = Math.max(Math.abs(tailX), Math.abs(tailY));
    this.dot(x, y, color);
    for (let back = 1; back < length; back++) {
      const part = back / length;
      this.light(Math.round(x + tailX * part), Math.round(y + tailY * part), dim(color, 1 - part));
    }
  }

  at(led: number): Packed {
    return this.cells[this.cellOfLed[led]];
  }

  show(pixels: Uint8Array): void {
    for (let led = 0; led < this.cellOfLed.length; led++) put(pixels, led, this.at(led));
  }
}
