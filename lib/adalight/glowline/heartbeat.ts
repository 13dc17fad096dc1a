import type { Inbox } from '../inbox';
import type { Client } from './client';

/** An uptime above this may have wrapped by the next heartbeat. */
const NEAR_WRAP = 2 ** 32 - 60_000;
/** The silence after which a running board greets. */
const GREETING_PAUSE = 1000;

export interface Heartbeat {
  /** By the board's clock, in milliseconds. */
  readonly uptime: number;
  readonly greetingCount: number;
}

export async function takeHeartbeat(client: Client, inbox: Inbox): Promise<Heartbeat> {
  const counters = await client.request('counters');
  return { uptime: counters.readUInt32BE(), greetingCount: inbox.greetingCount };
}

export function hasRestarted(before: Heartbeat, now: Heartbeat): boolean {
  if (before.uptime > NEAR_WRAP) return false;
  // The greeting may be lost or garbled, and the uptime need not fall if it was short before.
  const hasGreetedAtStart = now.greetingCount > before.greetingCount && now.uptime < GREETING_PAUSE;
  return hasGreetedAtStart || now.uptime < before.uptime;
}
