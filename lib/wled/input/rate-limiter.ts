import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import { type Channels, type Frame, frameOf } from '../../frame/frame';

/** Lets frames through up to a rate. Of those that come too soon, the newest leaves when it may. */
export class RateLimiter {
  private freeAt = -Infinity;
  private held: Frame | undefined;
  private readonly interval: number;
  private readonly alarm: Alarm;

  constructor(
    private readonly clock: Clock,
    fps: number,
    private readonly onFrame: (frame: Frame) => void,
  ) {
    this.interval = 1000 / fps;
    this.alarm = new Alarm(clock, () => this.pass());
  }

  /** Copies the pixels. A frame that nobody has seen yet is overwritten, so a flood allocates none. */
  offer(pixels: Buffer, channels: Channels): void {
    const data =
      this.held?.data.length === pixels.length ? this.held.data : Buffer.allocUnsafe(pixels.length);
    data.set(pixels);
    this.held = frameOf(data, channels);
    if (this.clock.now() >= this.freeAt) this.pass();
    else this.alarm.setAt(this.freeAt);
  }

  /** Forgets the frame that is waiting. */
  drop(): void {
    this.alarm.clear();
    this.held = undefined;
  }

  private pass(): void {
    const frame = this.held;
    this.drop();
    // Half an interval of slack, so that a source at just this rate loses nothing to jitter.
    this.freeAt = Math.max(this.freeAt, this.clock.now() - this.interval / 2) + this.interval;
    if (frame) this.onFrame(frame);
  }
}
