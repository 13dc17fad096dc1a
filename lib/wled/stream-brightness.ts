import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import type { Levels } from './command';
import type { DeviceState } from './device';
import type { Plan } from './plan';

/** What WLED reports this soon after a command may be from before it, in milliseconds. */
const COMMAND_TIME = 300;
/** A little more than WLED's usual fade. */
const FADE_TIME = 1000;

/**
 * The power and master brightness that a stream should have. WLED does not always keep to them, so
 * the frames do: see `applyTo`.
 */
export class StreamBrightness {
  /** 1 to 255, from the settings, a command or the device, whichever was last. */
  level: number | undefined;
  /** A command has switched this stream off. */
  isOff = false;
  /** Somebody else has. A stream lights a device that was off before it began. */
  isOffInWled = false;
  /** The last level that came from the settings or a command. */
  private chosenLevel: number | undefined;
  private wasOn = false;
  private isBlack = false;
  private commandedAt = -Infinity;
  private readonly fadeEnd: Alarm;

  constructor(
    private readonly clock: Clock,
    private readonly onChange: () => void,
  ) {
    this.fadeEnd = new Alarm(clock, () => {
      this.isBlack = true;
      onChange();
    });
  }

  /** The level, if it is not one that the flow asked for. */
  get foundLevel(): number | undefined {
    return this.level === this.chosenLevel ? undefined : this.level;
  }

  /** For a DMX dimmer channel, which overwrites WLED's power and brightness with every frame. */
  get dimmer(): number {
    return this.isOff ? 0 : (this.level ?? 255);
  }

  begin(level: number | undefined): void {
    this.end();
    if (level !== undefined) this.level = this.chosenLevel = level;
  }

  end(): void {
    this.fadeEnd.clear();
    this.isOff = this.isOffInWled = this.isBlack = this.wasOn = false;
  }

  noteCommand({ on, bri }: Levels, isStreaming: boolean, plan: Plan): void {
    this.commandedAt = this.clock.now();
    if (bri) this.level = this.chosenLevel = bri;
    if (!isStreaming) return;
    if (on) {
      this.end();
    } else if (!this.isOff) {
      const fadesItself = this.wasOn && !plan.device?.config?.forcesBrightness;
      if (fadesItself) this.fadeEnd.setAfter(FADE_TIME);
      else this.isBlack = true;
      this.isOff = true;
    }
    this.onChange();
  }

  /** The device has just been told what is here already. */
  noteResent(): void {
    this.commandedAt = this.clock.now();
  }

  noteState({ on, brightness }: DeviceState, askedAt: number): void {
    if (askedAt < this.commandedAt + COMMAND_TIME) return;
    const isNews = brightness !== this.level || (on && this.isOff);
    this.level = brightness;
    if (on) this.end();
    this.wasOn ||= on;
    this.isOffInWled = this.wasOn && !on && !this.isOff;
    if (isNews) this.onChange();
  }

  /**
   * Black while off: WLED 16 overlooks "off" if the stream lit it, and every release lights up again
   * after a gap in the stream. Dimmed under "Force max brightness", once the flow has set a level.
   */
  applyTo(pixels: Uint8Array, { device }: Plan): Uint8Array {
    if (this.isBlack) return new Uint8Array(pixels.length);
    const { level = 255 } = this;
    if (!device?.config?.forcesBrightness || this.chosenLevel === undefined || level === 255)
      return pixels;
    return pixels.map((value) => Math.round((value * level) / 255));
  }
}
