import type { Update } from './update';

export const MOST_EDITS_KEPT = 1024;

/** The updates that make up the present picture: the last frame and the edits since. */
export class PictureLog {
  private lastFrame: Update | undefined;
  /** Oldest first, by the range that they paint. */
  private readonly edits = new Map<string, Update>();

  add(update: Update): void {
    if (update.kind !== 'edit') {
      this.lastFrame = update.kind === 'frame' ? update : undefined;
      if (this.edits.size > 0) this.edits.clear();
      return;
    }
    const range = `${update.edit.start}+${update.edit.count}`;
    this.edits.delete(range);
    this.edits.set(range, update);
    if (this.edits.size > MOST_EDITS_KEPT) {
      const [oldest] = this.edits.keys();
      this.edits.delete(oldest);
    }
  }

  /** In the order to draw them. Empty at first and after a release. */
  get updates(): Update[] {
    return [...(this.lastFrame ? [this.lastFrame] : []), ...this.edits.values()];
  }
}
