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
  const { source, leds, repeat } = info;
  return {
    source,
    ...(typeof leds === 'number' && { leds }),
    ...(repeat === true && { repeat }),
  };
}
