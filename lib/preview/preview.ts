import { NEOPIXEL_GAMMA } from '../color/neopixel';
import { type Frame, ledCountOf, samplesOf } from '../frame/frame';
import { PictureLog } from '../frame/picture-log';
import type { Update } from '../frame/update';
import { DEFAULT_LED_COUNT } from '../layout/layout';

export interface PreviewSettings {
  /** The layout's length. With none, the strip is as long as the last frame. */
  readonly ledCount: number | undefined;
  /** The frames have been through a gamma node, and would look too dark on a screen. */
  readonly undoGamma: boolean;
}

/** Holds what a strip would show. It touches no pixel until someone asks to see them. */
export class Preview {
  private readonly picture = new PictureLog();
  private frameLength: number | undefined;
  /** Sets this preview's versions apart from those that an editor saw before a deploy. */
  private readonly origin = Math.random().toString(36).slice(2);
  private changes = 0;

  constructor(private readonly settings: PreviewSettings) {}

  /** Differs whenever the picture may. */
  get version(): string {
    return `${this.origin}-${this.changes}`;
  }

  show(update: Update): void {
    this.picture.add(update);
    if (update.kind === 'frame' && !update.frame.fill) this.frameLength = ledCountOf(update.frame);
    this.changes++;
  }

  /** R,G,B per LED for a screen. */
  render(): Buffer {
    const { updates } = this.picture;
    const pixels = Buffer.alloc(3 * this.ledCountFor(updates));
    for (const update of updates) {
      if (update.kind === 'frame') {
        const colors = this.forScreen(update.frame);
        if (update.frame.fill) pixels.fill(colors);
        else colors.copy(pixels);
      } else if (update.kind === 'edit') {
        const { start, count, color } = update.edit;
        pixels.subarray(3 * start, 3 * (start + count)).fill(this.forScreen(color));
      }
    }
    return pixels;
  }

  private ledCountFor(updates: Update[]): number {
    const ends = updates.map((one) => (one.kind === 'edit' ? one.edit.start + one.edit.count : 0));
    return this.settings.ledCount ?? Math.max(this.frameLength ?? DEFAULT_LED_COUNT, ...ends);
  }

  private forScreen(frame: Frame): Buffer {
    const samples = samplesOf(frame);
    const full = 2 ** frame.depth - 1;
    const exponent = this.settings.undoGamma ? 1 / NEOPIXEL_GAMMA : 1;
    const colors = Buffer.allocUnsafe(3 * ledCountOf(frame));
    for (let from = 0, to = 0; to < colors.length; from += frame.channels) {
      const white = frame.channels === 4 ? samples[from + 3] : 0;
      for (let channel = 0; channel < 3; channel++) {
        const level = Math.min((samples[from + channel] + white) / full, 1);
        colors[to++] = Math.round(255 * (exponent === 1 ? level : level ** exponent));
      }
    }
    return colors;
  }
}
