import {
  type Channels,
  type Frame,
  ledCountOf,
  type Samples,
  samplesOf,
  STEP,
} from '../frame/frame';

/** A strip's samples, onto which frames of any format are painted. */
export class Canvas<Store extends Samples = Samples> {
  constructor(
    readonly samples: Store,
    readonly channels: Channels,
  ) {}

  /** Paints from LED `start` up to LED `end` at the most. A 16-bit frame needs a 16-bit canvas. */
  paint(frame: Frame, start: number, end: number): void {
    if (end <= start) return;
    this.copy(frame, start, Math.min(ledCountOf(frame), end - start));
    if (frame.fill) this.repeatFirst(start, end);
  }

  reverse(start: number, end: number): void {
    const { samples, channels } = this;
    for (let low = start, high = end - 1; low < high; low++, high--) {
      for (let channel = 0; channel < channels; channel++) {
        const kept = samples[low * channels + channel];
        samples[low * channels + channel] = samples[high * channels + channel];
        samples[high * channels + channel] = kept;
      }
    }
  }

  mirrorOntoFirstHalf(start: number, end: number): void {
    const { samples, channels } = this;
    const half = Math.floor((end - start) / 2);
    samples.copyWithin(start * channels, (end - half) * channels, end * channels);
    this.reverse(start, start + half);
  }

  private copy(frame: Frame, start: number, count: number): void {
    const { samples, channels } = this;
    const source = samplesOf(frame);
    const scale = source.BYTES_PER_ELEMENT < samples.BYTES_PER_ELEMENT ? STEP : 1;
    if (scale === 1 && frame.channels === channels) {
      const length = count * channels;
      samples.set(length < source.length ? source.subarray(0, length) : source, start * channels);
      return;
    }

    const top = 2 ** frame.depth - 1;
    for (let led = 0; led < count; led++) {
      const from = led * frame.channels;
      const to = (start + led) * channels;
      const white = frame.channels === 4 ? source[from + 3] : 0;
      // A strip with no white LEDs makes its white from the three colours.
      const mixedWhite = channels === 3 ? white : 0;
      samples[to] = Math.min(source[from] + mixedWhite, top) * scale;
      samples[to + 1] = Math.min(source[from + 1] + mixedWhite, top) * scale;
      samples[to + 2] = Math.min(source[from + 2] + mixedWhite, top) * scale;
      if (channels === 4) samples[to + 3] = white * scale;
    }
  }

  private repeatFirst(start: number, end: number): void {
    const first = start * this.channels;
    const length = (end - start) * this.channels;
    for (let done: number = this.channels; done < length; done *= 2) {
      this.samples.copyWithin(first + done, first, first + Math.min(done, length - done));
    }
  }
}
