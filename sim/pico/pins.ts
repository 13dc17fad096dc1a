import { Strip, type StripFrame, type StripOptions } from '../uno/strip';
import { CYCLES_PER_MICRO } from '../uno/time';

export const STRANDS = 8;
const FIRST_PIN = 2;
/** Longer than any strip here waits before it shows what it has. */
const QUIET_NANOS = 10_000;

/** What went out on GP2 to GP9 at one time. Undefined for a pin that stayed low. */
export type Refresh = (StripFrame | undefined)[];

/** The strips reckon in cycles of an Uno. */
const toCycles = (nanos: number): number => (nanos * CYCLES_PER_MICRO) / 1000;

/** A strip on each of the eight pins. */
export class Pins {
  readonly strips: Strip[];
  private refresh: Refresh | undefined;
  private levels = 0;
  private changedAt = 0;

  constructor(
    options: StripOptions,
    private readonly onRefresh: (refresh: Refresh) => void,
  ) {
    const take = (strand: number, frame: StripFrame): void => {
      (this.refresh ??= [])[strand] = frame;
    };
    this.strips = Array.from(
      { length: STRANDS },
      (_, strand) => new Strip(options, (frame) => take(strand, frame)),
    );
  }

  change(gpios: number, nanos: number): void {
    this.settle(nanos);
    const [levels, cycle] = [gpios >> FIRST_PIN, toCycles(nanos)];
    for (let strand = 0; strand < STRANDS; strand++) {
      const bit = 1 << strand;
      if ((levels ^ this.levels) & bit) this.strips[strand].edge((levels & bit) !== 0, cycle);
    }
    this.levels = levels;
    this.changedAt = nanos;
  }

  /** Ends the refresh, if all pins have been quiet for a while by then. */
  settle(nanos: number): void {
    if (nanos - this.changedAt < QUIET_NANOS) return;
    for (const strip of this.strips) strip.settle(toCycles(nanos));
    const { refresh } = this;
    if (refresh) this.onRefresh(this.strips.map((_, strand) => refresh[strand]));
    this.refresh = undefined;
  }

  /** A reset lets go of the pins, wherever in a bit that falls. */
  release(nanos: number): void {
    this.change(0, Math.max(nanos, this.changedAt));
  }

  cutPower(): void {
    for (const strip of this.strips) strip.cutPower();
    this.refresh = undefined;
  }
}
