import type { Layout } from '../layout/layout';

/** What a receiver would like its frames to be. */
export interface Need {
  readonly ledCount: number;
  /** Absent for a plain strip. */
  readonly layout?: Layout;
  /** It counts only where no strip has a need, as a preview's does. */
  readonly isFallback?: true;
}

export function needFor(layout: Layout): Need {
  return { ledCount: layout.areas.length, layout };
}

export function isSameNeed(one: Need | undefined, other: Need | undefined): boolean {
  return one?.ledCount === other?.ledCount && one?.layout === other?.layout;
}

/** A strip's need beats a preview's, then the longer wins, then the one with a shape. */
export function outranks(need: Need, other: Need | undefined): boolean {
  if (!other) return true;
  if (need.isFallback !== other.isFallback) return !need.isFallback;
  return need.ledCount === other.ledCount ? !other.layout : need.ledCount > other.ledCount;
}
