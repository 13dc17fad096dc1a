import { MOST_SENSORS } from './room';
import type { LightReport } from './sensors/report';

const LUX_OF_WORDS = { dark: 0, bright: Number.MAX_VALUE };

/** Tells whether the room is dark, from readings that may include the strip's own light. */
export class Daylight {
  private brightUntil = -Infinity;
  /** Each sensor's last reading under our light: bridges repeat it long after the light is off. */
  private readonly tainted = new Map<string, number>();

  constructor(
    private readonly darkBelow: number,
    /** How long a reading is believed, so that a sensor that dies at noon leaves nobody in the dark. */
    private readonly lifetime: number,
  ) {}

  /** The room counts as dark from this time on. */
  get darkAt(): number {
    return this.brightUntil;
  }

  hear(report: LightReport, underOwnLight: boolean, now: number): void {
    if (report.kind === 'sun') return;
    const { sensor } = report;
    const lux = report.kind === 'illuminance' ? report.lux : LUX_OF_WORDS[report.kind];
    if (lux < this.darkBelow) {
      this.brightUntil = -Infinity;
      this.tainted.delete(sensor);
    } else if (underOwnLight) {
      if (this.tainted.size >= MOST_SENSORS) this.tainted.clear();
      this.tainted.set(sensor, lux);
    } else if (lux !== this.tainted.get(sensor)) {
      this.brightUntil = now + this.lifetime;
      this.tainted.delete(sensor);
    }
  }
}
