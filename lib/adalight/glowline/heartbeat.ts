import type { Inbox } from '../inbox';
import type { Client } from './client';

/** An uptime above this may have wrapped by the next heartbeat. */
const NEAR_WRAP = 2 ** 32 - 60_000;
/** The silence after which a running board greets. */
const GREETING_PAUSE = 1000;
/** A smaller share of lost frames is not seen, since the next frame mends each. */
const NOTICEABLE_LOSS = 0.1;

export interface Heartbeat {
  /** By the board's clock, in milliseconds. */
  readonly uptime: number;
  readonly greetingCount: number;
  /** Frames that reached the board whole, whether it showed them or a newer one. */
  readonly framesArrived: number;
  /** The two differ if the question was repeated, since the answer may be to either. */
  readonly framesSent: { readonly least: number; readonly most: number };
}

export async function takeHeartbeat(client: Client, inbox: Inbox): Promise<Heartbeat> {
  const least = client.framesSent;
  const counters = await client.request('counters');
  return {
    uptime: counters.readUInt32BE(0),
    greetingCount: inbox.greetingCount,
    framesArrived: counters.readUInt32BE(4) + counters.readUInt32BE(8),
    framesSent: { least, most: client.framesBeforeLastCommand },
  };
}

export function hasRestarted(before: Heartbeat, now: Heartbeat): boolean {
  if (before.uptime > NEAR_WRAP) return false;
  // The greeting may be lost or garbled, and the uptime need not fall if it was short before.
  const hasGreetedAtStart = now.greetingCount > before.greetingCount && now.uptime < GREETING_PAUSE;
  return hasGreetedAtStart || now.uptime < before.uptime;
}

export function hasLostFrames(before: Heartbeat, now: Heartbeat): boolean {
  const sent = now.framesSent.least - before.framesSent.most;
  // The board's counters wrap.
  const arrived = (now.framesArrived - before.framesArrived) >>> 0;
  return arrived < sent * (1 - NOTICEABLE_LOSS);
}
