import { type Channels, MAX_LEDS } from '../../frame/frame';
import type { Run } from './decode';

/** The strip as packets have painted it so far. LEDs that a packet leaves out keep their colour. */
export class PixelBuffer {
  channels: Channels = 3;
  /** How many bytes count, unless the LED count is fixed. */
  extent = 0;
  /** Room for the most LEDs there can be: nothing that arrives makes it grow. */
  private readonly bytes: Buffer;

  constructor(private readonly ledCount: number | undefined) {
    this.bytes = Buffer.alloc((ledCount ?? MAX_LEDS) * 4);
  }

  /** The bytes that a whole frame is known to have. */
  get length(): number {
    const { extent, channels, ledCount } = this;
    return ledCount
      ? ledCount * channels
      : Math.min(Math.floor(extent / channels), MAX_LEDS) * channels;
  }

  /** A view that the next packet changes. Empty while nothing has been painted. */
  get pixels(): Buffer {
    return this.bytes.subarray(0, this.extent === 0 ? 0 : this.length);
  }

  paint({ channels, offset, data }: Run): void {
    if (channels !== this.channels) this.clear();
    this.channels = channels;
    data.copy(this.bytes, offset);
    this.extent = Math.max(this.extent, offset + data.length);
  }

  /** Makes the frame end here. */
  cutAt(extent: number): void {
    if (extent < this.extent && !this.ledCount) this.extent = extent;
  }

  clear(): void {
    if (this.extent > 0) this.bytes.fill(0);
    this.extent = 0;
  }
}
