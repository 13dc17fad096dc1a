import type { PresenceReport } from './sensors/report';

export const MOST_SENSORS = 256;

/** Times are in milliseconds. */
export interface RoomRules {
  /** Sensors never send "clear": each report is a moment of presence. */
  readonly pulse: boolean;
  /** How long "occupied" is believed without being repeated. */
  readonly sensorTimeout: number;
  /** How long it is believed after the sensor has become unavailable. */
  readonly unavailableTimeout: number;
}

interface Sensor {
  /** When its last "occupied" ended or will expire. */
  until: number;
  /** The battery reading that came with "occupied", until it says "clear". */
  battery?: string;
}

/**
 * The table of presence sensors. A sensor is only a deadline, which "occupied" moves on and all else
 * can only bring forward: so none holds the room for ever, and a repeated "clear" restarts nothing.
 */
export class Room {
  private readonly sensors = new Map<string, Sensor>();

  constructor(private readonly rules: RoomRules) {}

  /** When the last sensor cleared or will expire. */
  get vacantAt(): number {
    let latest = -Infinity;
    for (const { until } of this.sensors.values()) latest = Math.max(latest, until);
    return latest;
  }

  get deadlines(): [sensor: string, until: number][] {
    return [...this.sensors].map(([name, { until }]) => [name, until]);
  }

  restore(name: string, until: number, now: number): void {
    if (!this.sensors.has(name)) this.put(name, { until: Math.min(until, this.expiryFrom(now)) });
  }

  /** Answers whether the sensor has just begun to see somebody. */
  hear(report: PresenceReport, now: number): boolean {
    const known = this.sensors.get(report.sensor);
    if (report.kind === 'occupied') {
      const { battery } = report;
      const isBatteryReport = known?.battery && battery && known.battery !== battery;
      this.put(report.sensor, {
        until: isBatteryReport ? known.until : this.expiryFrom(now),
        battery,
      });
      return !isBatteryReport && now >= (known?.until ?? now);
    }
    if (report.kind === 'vacant' && known) {
      this.put(report.sensor, { until: Math.min(known.until, now) });
    } else if (report.kind === 'unavailable') {
      this.distrust(report.sensor, now + this.rules.unavailableTimeout);
    }
    return false;
  }

  private expiryFrom(now: number): number {
    return this.rules.pulse ? now : now + this.rules.sensorTimeout;
  }

  private distrust(device: string, deadline: number): void {
    for (const [name, sensor] of this.sensors) {
      if (isWithin(name, device)) sensor.until = Math.min(sensor.until, deadline);
    }
  }

  private put(name: string, sensor: Sensor): void {
    this.sensors.set(name, sensor);
    if (this.sensors.size <= MOST_SENSORS) return;
    const [stalest] = this.deadlines.reduce((one, other) => (other[1] < one[1] ? other : one));
    this.sensors.delete(stalest);
  }
}

/** Whether the sensor is that device, or belongs to it. */
export function isWithin(sensor: string, device: string): boolean {
  return `${sensor}/`.startsWith(`${device}/`);
}
