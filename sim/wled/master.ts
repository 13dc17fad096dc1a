import type { Hardware } from './chip';

/** WLED's power and master brightness: what it reports, and what the LEDs get at this moment. */
export class Master {
  /** 0 while off. */
  private level: number;
  /** The last level above zero that a command gave. */
  private lastLevel: number;
  /** The level that the last carried-out command asked for. */
  private appliedLevel: number;
  private fade: { from: number; to: number; at: number; duration: number };
  /** What a command has put in place of the setting, in milliseconds. */
  private fadeTime: number | undefined;

  constructor(private readonly hardware: Hardware) {
    const level = hardware.settings.bootBrightness;
    this.level = this.lastLevel = this.appliedLevel = level;
    this.fade = { from: level, to: level, at: -Infinity, duration: 0 };
  }

  get reported(): { on: boolean; bri: number } {
    return { on: this.level > 0, bri: this.lastLevel };
  }

  /** 0 to 255. */
  get output(): number {
    const { from, to, at, duration } = this.fade;
    const elapsed = this.hardware.clock.now() - at;
    return elapsed >= duration ? to : from + ((to - from) * elapsed) / duration;
  }

  /** Takes note of a command. The LEDs follow only with `apply`. */
  set({ on, bri }: Record<string, unknown>): void {
    const wasOn = this.level > 0;
    if (typeof bri === 'number') this.level = bri;
    const power = on === 't' ? !wasOn : on;
    if (power === true) this.level ||= this.lastLevel;
    if (power !== false) return;
    this.lastLevel = this.level || this.lastLevel;
    this.level = 0;
  }

  apply({ tt, udpn }: Record<string, unknown>): void {
    const { quirks, settings } = this.hardware;
    const changed = this.level !== this.appliedLevel;
    if (typeof tt === 'number') this.fadeTime = tt * 100;
    if (!changed && quirks.skipsUnchangedState) return;
    if (changed && !(udpn as { nn?: unknown } | undefined)?.nn) this.hardware.onNotify();
    this.appliedLevel = this.level;
    this.lastLevel = this.level || this.lastLevel;
    this.moveTo(this.level, this.fadeTime ?? settings.transition);
    if (this.fadeTime !== 0 || !quirks.keepsFadeTime) this.fadeTime = undefined;
  }

  /** The first channel of "Dimmer + Multi RGB". */
  dim(level: number): void {
    if (this.hardware.quirks.dimmerSetsPower) {
      if (level === this.level) return;
      this.level = level;
    }
    this.moveTo(level, 0);
  }

  /** A stream lights a device that is off, which goes on reporting that it is. */
  enterRealtime(): void {
    if (this.output === 0 && this.hardware.quirks.streamLightsWhenOff)
      this.moveTo(this.lastLevel, 0);
  }

  exitRealtime(): void {
    if (this.fade.to !== this.level) this.moveTo(this.level, 0);
  }

  private moveTo(to: number, duration: number): void {
    this.fade = { from: this.output, to, at: this.hardware.clock.now(), duration };
  }
}
