export type End = 'start' | 'end';

/** Nobody gets from one end to the other faster, or slower. In milliseconds. */
const FASTEST_WALK = 2000;
const SLOWEST_WALK = 60_000;
/** A sensor that fires again this soon sees the same people. */
const SAME_PEOPLE = 5000;

/** Works out which way the last person walked, from the sensors at the two ends. */
export class Walkers {
  /** Where the last one set out. */
  origin: End = 'start';
  private last: { readonly end: End; readonly at: number } | undefined;

  constructor(private readonly sweep: number) {}

  seenAt(end: End, now: number): void {
    const { last } = this;
    const since = now - (last?.at ?? -Infinity);
    const fastest = Math.min(FASTEST_WALK, this.sweep / 2);
    if (last && last.end !== end)
      this.origin = since >= fastest && since < SLOWEST_WALK ? last.end : end;
    else if (since >= SAME_PEOPLE) this.origin = end;
    this.last = { end, at: now };
  }

  /** The light has gone off, so whoever comes next sets out anew. */
  forget(): void {
    this.origin = 'start';
    this.last = undefined;
  }
}
