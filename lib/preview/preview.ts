import { NEOPIXEL_GAMMA } from '../color/neopixel';
import { type Frame, samplesOf } from '../frame/frame';
import type { Layout } from '../layout/layout';
import type { Snapshot } from './snapshot';

/** What a preview looks at: the messages that reach it, or a device. */
export interface Subject {
  /** Grows whenever the picture may have changed. */
  readonly changes: number;
  /** The shape that its source or device has, if one is known. */
  readonly layout: Layout | undefined;
  /** RGB pixels: this many, if a count is given. */
  view(ledCount?: number): Frame;
}

export interface PreviewSettings {
  readonly layout?: Layout;
  /** The frames have been through a gamma node, and would look too dark on a screen. */
  readonly undoGamma: boolean;
}

/** Makes pictures for the editor. It touches no pixel until someone asks to see them. */
export class Preview {
  private layout: Layout | undefined;
  /** Sets versions apart from those that an editor saw before a deploy, or in another shape. */
  private series = newSeries();

  constructor(
    private readonly subject: Subject,
    private readonly settings: PreviewSettings,
  ) {}

  /** Undefined if the version that the editor has drawn is still the present one. */
  snapshot(drawn: unknown): Omit<Snapshot, 'id'> | undefined {
    const layout = this.settings.layout ?? this.subject.layout;
    if (layout !== this.layout) [this.layout, this.series] = [layout, newSeries()];
    const version = this.series + String(this.subject.changes);
    if (version === drawn) return undefined;
    const hasLayout = typeof drawn === 'string' && drawn.startsWith(this.series);
    const pixels = this.forScreen(this.subject.view(this.settings.layout?.areas.length));
    return {
      version,
      pixels: pixels.toString('base64'),
      layout: hasLayout ? undefined : (layout ?? null),
    };
  }

  private forScreen(frame: Frame): Buffer {
    const samples = samplesOf(frame);
    const full = 2 ** frame.depth - 1;
    const exponent = this.settings.undoGamma ? 1 / NEOPIXEL_GAMMA : 1;
    const colors = Buffer.allocUnsafe(samples.length);
    for (let at = 0; at < colors.length; at++) {
      colors[at] = Math.round(255 * (samples[at] / full) ** exponent);
    }
    return colors;
  }
}

function newSeries(): string {
  return `${Math.random().toString(36).slice(2)}-`;
}
