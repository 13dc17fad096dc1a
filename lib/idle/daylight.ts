import { isWithin, MOST_SENSORS } from './room';
import type { LightReport } from './sensors/report';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
/** How long a slow sensor may take to report that the strip has come on, or gone off. */
const SLOW_SENSOR = 5 * MINUTE;
/** Words and the sun count as no light or endless light. */
const BRIGHT = Number.MAX_VALUE;

/** The first that has something to say decides. */
export const LIGHT_SOURCES = ['lux', 'word', 'sun'] as const;

/** Times are in milliseconds. */
export interface DaylightRules {
  /** In lux; Infinity lights the room however bright it is. */
  readonly darkBelow: number;
  /** The sun counts where no sensor tells. */
  readonly afterDark: boolean;
  readonly presence: boolean;
  /** How long a bright reading is believed, so that a sensor that dies at noon leaves nobody in the dark. */
  readonly sensorTimeout: number;
  /** How long after going off our own light may still be in a reading. */
  readonly afterglow: number;
}

export interface LightReading {
  readonly source: (typeof LIGHT_SOURCES)[number];
  readonly sensor: string;
  readonly lux: number;
  readonly at: number;
}

export interface DaylightMemory {
  readonly readings: readonly LightReading[];
  readonly tainted: readonly (readonly [sensor: string, lux: number])[];
}

/** Whether it is dark, and who says so. */
export type Darkness = { readonly isDark: boolean; readonly expiresAt: number } & (
  LightReading | { readonly source: 'position' | 'nothing' }
);

/** Tells whether the room is dark, from readings that may include the strip's own light. */
export class Daylight {
  private readonly latest = new Map<LightReading['source'], LightReading>();
  /** Each sensor's last reading under our light: bridges repeat it long after the light is off. */
  private tainted = new Map<string, number>();
  private glowsUntil = -Infinity;
  private changedAt = -Infinity;
  /** The most lux that have been put down to the strip since it was last off for an hour. */
  private glare = 0;

  constructor(
    private readonly rules: DaylightRules,
    /** By its position. Undefined without a place. */
    private readonly isSunDown: () => boolean | undefined,
  ) {}

  get memory(): DaylightMemory {
    return { readings: [...this.latest.values()], tainted: [...this.tainted] };
  }

  restore({ readings, tainted }: DaylightMemory): void {
    for (const reading of readings)
      if (!this.latest.has(reading.source)) this.latest.set(reading.source, reading);
    this.tainted = new Map(tainted);
  }

  darkness(now: number): Darkness {
    const { afterDark, darkBelow, sensorTimeout } = this.rules;
    for (const source of LIGHT_SOURCES) {
      const reading = this.latest.get(source);
      if (!reading || (source === 'sun' && !afterDark)) continue;
      const isDark = reading.lux < darkBelow;
      // The sun, and a sensor in a cellar, have no change to report for many hours.
      const lifetime = source === 'sun' ? DAY : Math.max(sensorTimeout, isDark ? DAY : 0);
      const expiresAt = reading.at + lifetime;
      if (now < expiresAt) return { ...reading, isDark, expiresAt };
    }
    const isDown = afterDark ? this.isSunDown() : undefined;
    const source = isDown === undefined ? 'nothing' : 'position';
    return { source, isDark: isDown ?? true, expiresAt: Infinity };
  }

  noteStrip(isLit: boolean, now: number): void {
    if (isLit && this.glowsUntil < Infinity) {
      if (now > this.glowsUntil + HOUR) this.glare = 0;
      this.noteChange(now);
    }
    this.glowsUntil = isLit ? Infinity : Math.min(this.glowsUntil, now + this.rules.afterglow);
  }

  /** The strip may give more light from now on. */
  noteChange(now: number): void {
    this.changedAt = now;
  }

  /** `isTrusted` takes a reading at its word, even if the strip is lit. */
  hear(report: LightReport, now: number, isTrusted: boolean): void {
    const reading = readingOf(report, now);
    const { source, sensor, lux } = reading;
    const mayBeOurs = source !== 'sun' && lux >= this.rules.darkBelow;
    if (mayBeOurs && !isTrusted && this.isOwnLight(reading)) return;
    if (mayBeOurs && now < this.glowsUntil && !isTrusted) this.glare = lux;
    this.latest.set(source, reading);
    this.tainted.delete(sensor);
  }

  /** Its sensors have become unavailable. */
  forget(device: string): void {
    for (const { source, sensor } of this.latest.values())
      if (isWithin(sensor, device)) this.latest.delete(source);
  }

  private isOwnLight({ source, sensor, lux, at }: LightReading): boolean {
    if (at >= this.glowsUntil) {
      // Daylight never gives quite the same lux, but it does give the same word.
      const mayRepeat = source === 'lux' || at < this.glowsUntil + SLOW_SENSOR;
      return mayRepeat && lux === this.tainted.get(sensor);
    }
    if (at < this.changedAt + SLOW_SENSOR) this.glare = Math.max(this.glare, lux);
    // Without presence no empty room ends the light, so the morning must be able to outshine it.
    else if (!this.rules.presence && lux > 2 * this.glare) return false;
    if (this.tainted.size >= MOST_SENSORS) this.tainted.clear();
    this.tainted.set(sensor, lux);
    return true;
  }
}

function readingOf(report: LightReport, at: number): LightReading {
  const { sensor } = report;
  if (report.kind === 'illuminance') return { source: 'lux', sensor, lux: report.lux, at };
  if (report.kind === 'sun') return { source: 'sun', sensor, lux: report.isUp ? BRIGHT : 0, at };
  return { source: 'word', sensor, lux: report.kind === 'bright' ? BRIGHT : 0, at };
}
