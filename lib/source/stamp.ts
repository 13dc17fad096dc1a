import { isRecord } from '../base/values';

/** What a source adds to msg.frame. Plain values, so that it survives cloning and function nodes. */
export interface Stamp {
  readonly source: string;
  /** The frame's length, if the source drew it to fit what it feeds. */
  leds?: number;
  /** The picture was sent before, and comes again for receivers that lack it. */
  repeat?: true;
}

export function stampIn(info: unknown): Stamp | undefined {
  if (!isRecord(info) || typeof info.source !== 'string') return undefined;
  const stamp: Stamp = { source: info.source };
  if (typeof info.leds === 'number') stamp.leds = info.leds;
  if (info.repeat === true) stamp.repeat = true;
  return stamp;
}
