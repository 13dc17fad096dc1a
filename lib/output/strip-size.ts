import { InputError } from '../base/errors';
import { type Channels, MAX_LEDS } from '../frame/frame';
import type { Link, StripShape } from './link';
import type { StageSettings } from './settings';

/** Decides the strip's shape: from the user, else the device, else the frames so far. */
export class StripSize {
  private longestReach = 0;
  private mostChannels: Channels;

  constructor(
    private readonly link: Link,
    private readonly settings: StageSettings,
  ) {
    this.mostChannels = settings.colorOrder.length === 4 ? 4 : 3;
  }

  get knownLedCount(): number | undefined {
    return this.settings.ledCount ?? this.link.ledCount;
  }

  /** True while nothing at all tells the length. */
  get isAssumed(): boolean {
    return this.knownLedCount === undefined && this.longestReach === 0;
  }

  get shape(): StripShape {
    return this.shapeWith(this.longestReach, this.mostChannels);
  }

  /** Grows to hold a frame, unless the link could then not carry the strip. */
  admit(reach: number, channels: Channels): void {
    const longestReach = Math.max(this.longestReach, reach);
    const mostChannels = channels === 4 ? 4 : this.mostChannels;
    const shape = this.shapeWith(longestReach, mostChannels);
    if (shape.ledCount > MAX_LEDS) {
      throw new InputError(`The frame reaches LED ${reach}, but a strip has ${MAX_LEDS} at most.`);
    }
    this.link.checkFits(shape);
    this.longestReach = Math.min(longestReach, shape.ledCount);
    this.mostChannels = mostChannels;
  }

  private shapeWith(reach: number, channels: Channels): StripShape {
    return {
      ledCount: this.knownLedCount ?? (reach > 0 ? reach : this.link.assumedLedCount),
      channels: this.link.channelsFor(channels),
    };
  }
}
