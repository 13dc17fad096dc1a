import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { type Content, isSameContent, roundedContent } from './content';
import type { SourceRhythm } from './source-rhythm';

/** A slow fade may repeat one picture for seconds before its next step. */
const LONGEST_STEP = 10_000;
const SHORTEST_QUIET = 150;

/**
 * Keeps the fractions of content that `settles` only while it moves. At rest it is rounded, so that
 * it needs no dithering: nothing more is sent, and no LED blinks.
 */
export class Settling {
  private isMoving = false;
  private changedAt = -Infinity;
  private rounded: { readonly of: Content; readonly content: Content } | undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly clock: Clock,
    onRest: () => void,
  ) {
    this.alarm = new Alarm(clock, () => {
      this.isMoving = false;
      onRest();
    });
  }

  shown(content: Content): Content {
    if (!content.settles || this.isMoving) return content;
    if (this.rounded?.of !== content)
      this.rounded = { of: content, content: roundedContent(content) };
    return this.rounded.content;
  }

  /** `rhythm` is that of the stream which brought the content, if one did. */
  follow(before: Content | undefined, content: Content, rhythm: SourceRhythm | undefined): void {
    if (!content.settles) {
      if (this.isMoving) this.stop();
      return;
    }
    if (!rhythm) return;
    const now = this.clock.now();
    if (before && !isSameContent(before, content)) this.changedAt = now;
    this.isMoving = rhythm.isStream && now - this.changedAt < LONGEST_STEP;
    const quiet = Math.max(2 * rhythm.intervalAt(now), SHORTEST_QUIET);
    this.alarm.setAfter(this.isMoving ? quiet : Infinity);
  }

  stop(): void {
    this.isMoving = false;
    this.alarm.clear();
  }
}
