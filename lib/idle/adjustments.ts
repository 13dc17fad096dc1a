/** An automation that saw the light on may have its command under way for this long. */
const IN_FLIGHT = 10_000;
/** Automations that follow the day come back sooner than this. */
const LONGEST_INTERVAL = 15 * 60_000;
/** The share by which a timer's intervals may differ. */
const JITTER = 0.1;
/** Anything quicker may be meant to blink. */
const SHORTEST_INTERVAL = 10_000;

export interface LastAdjustment {
  readonly at: number;
  /** Since the one before it. */
  readonly interval: number;
  /** It was taken for a person's "on". */
  readonly switchedOn: boolean;
}

/** The light as such a command finds it. */
export type Found =
  { readonly kind: 'lit' | 'switched off' } | { readonly kind: 'gone off'; readonly since: number };

/**
 * Home Assistant adds "on" to every change of colour or brightness, whether a person wants light
 * or an automation follows the day. This tells the two apart by when and how the commands come.
 */
export class Adjustments {
  last: LastAdjustment | undefined;

  /** Notes such a command, and answers whether it is to switch the light on. */
  switchesOn(found: Found, isSmallStep: boolean, now: number): boolean {
    const { last } = this;
    const interval = Math.min(now - (last?.at ?? -Infinity), LONGEST_INTERVAL);
    const isSeries = last?.switchedOn === false && interval < LONGEST_INTERVAL;
    const isOnTimer =
      isSeries &&
      interval >= SHORTEST_INTERVAL &&
      Math.abs(interval - last.interval) < JITTER * interval;
    const isLate =
      found.kind === 'gone off' && (now < found.since + IN_FLIGHT || (isSeries && isSmallStep));
    const switchedOn = found.kind !== 'lit' && !isOnTimer && !isLate;
    this.last = { at: now, interval, switchedOn };
    return switchedOn;
  }
}
