import type { Clock } from './clock';
import type { Log } from './status';

/** A cause that comes and goes is logged no more often than this. */
const RELAPSE_LOG_GAP = 10 * 60_000;

export interface Outage {
  /** Outages with the same cause are the same news. */
  readonly cause: string;
  readonly message: string;
  readonly level: 'warn' | 'error';
  /** Set for a cause that tends to come and go by itself, such as weak Wi-Fi or a weak supply. */
  readonly relapses: boolean;
}

/** Keeps a device's troubles out of the log unless they are news, however often it is retried. */
export class OutageLog {
  private readonly loggedInThisOutage = new Set<string>();
  private readonly loggedAt = new Map<string, number>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly log: Log,
    private readonly clock: Clock,
  ) {}

  /** Call at every failure. Each cause is logged once until `recovered`. */
  failed(outage: Outage): void {
    if (this.loggedInThisOutage.has(outage.cause)) return;
    if (this.logUnlessRecent(outage)) this.loggedInThisOutage.add(outage.cause);
  }

  /** For trouble that is over as soon as it is known, such as a restart. */
  happened(outage: Outage): void {
    this.logUnlessRecent(outage);
  }

  /** Call whenever the device works. The message is logged only if its outage was. */
  recovered(message: string): void {
    if (this.loggedInThisOutage.size > 0) this.log.log(message);
    this.loggedInThisOutage.clear();
  }

  /** For advice. Give a `topic` if the message holds figures that change. */
  warnOnce(message: string, topic = message): void {
    if (!this.warned.has(topic)) this.log.warn(message);
    this.warned.add(topic);
  }

  private logUnlessRecent({ cause, message, level, relapses }: Outage): boolean {
    const now = this.clock.now();
    if (relapses && now - (this.loggedAt.get(cause) ?? -Infinity) < RELAPSE_LOG_GAP) return false;
    this.loggedAt.set(cause, now);
    this.log[level](message);
    return true;
  }
}
