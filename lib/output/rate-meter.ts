import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';

const WINDOW = 2000;

/** Counts frames per second for the status. It keeps no timer while no frames come. */
export class RateMeter {
  /** Zero for a still picture. */
  fps = 0;
  private window: { readonly start: number; frames: number } | undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly onChange: () => void,
  ) {
    this.alarm = new Alarm(clock, () => this.closeWindow());
  }

  count(): void {
    if (this.window) this.window.frames++;
    else this.openWindow();
  }

  stop(): void {
    this.alarm.clear();
    this.window = undefined;
    this.fps = 0;
  }

  private openWindow(): void {
    this.window = { start: this.clock.now(), frames: 0 };
    this.alarm.setAfter(WINDOW);
  }

  private closeWindow(): void {
    const { start, frames } = this.window ?? { start: 0, frames: 0 };
    this.fps = Math.round((frames * 1000) / (this.clock.now() - start));
    if (frames > 0) this.openWindow();
    else this.stop();
    this.onChange();
  }
}
