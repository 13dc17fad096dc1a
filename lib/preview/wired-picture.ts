import { type Frame, frameOf, ledCountOf } from '../frame/frame';
import { PictureLog } from '../frame/picture-log';
import type { Update } from '../frame/update';
import { DEFAULT_LED_COUNT, type Layout } from '../layout/layout';
import { Canvas } from '../output/canvas';
import type { Receiver } from '../source/receiver';
import type { Subject } from './preview';

/** What a strip would show of the messages that reach a preview. */
export class WiredPicture implements Subject {
  private readonly log = new PictureLog();
  private updateCount = 0;
  private frameLength: number | undefined;
  private sourceLayout: Layout | undefined;

  constructor(private readonly receiver: Receiver) {
    receiver.sourceLost.subscribe(() => this.show({ kind: 'release' }));
  }

  get changes(): number {
    return this.updateCount;
  }

  get layout(): Layout | undefined {
    return this.sourceLayout;
  }

  /** `info` is msg.frame. */
  show(update: Update, info?: unknown): void {
    const origin = this.receiver.meet(update, info);
    if (!origin) return;
    this.receiver.origin = origin;
    this.log.add(update);
    this.updateCount++;
    if (update.kind !== 'frame') return;
    const layout = origin.source?.layout;
    this.sourceLayout = layout ?? this.sourceLayout;
    this.frameLength = update.frame.fill
      ? (layout?.areas.length ?? this.frameLength)
      : ledCountOf(update.frame);
  }

  view(ledCount = this.ownLength()): Frame {
    const canvas = new Canvas(new Uint16Array(3 * ledCount), 3);
    for (const update of this.log.updates) {
      if (update.kind === 'frame') canvas.paint(update.frame, 0, ledCount);
      if (update.kind !== 'edit') continue;
      const { start, count, color } = update.edit;
      canvas.paint(color, start, Math.min(start + count, ledCount));
    }
    return frameOf(canvas.samples);
  }

  private ownLength(): number {
    const { updates } = this.log;
    const ends = updates.map((one) => (one.kind === 'edit' ? one.edit.start + one.edit.count : 0));
    return Math.max(this.frameLength ?? DEFAULT_LED_COUNT, ...ends);
  }
}
