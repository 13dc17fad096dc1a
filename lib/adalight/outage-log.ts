import type { Clock } from '../base/clock';
import type { Log } from '../base/status';
import type { Fault, FaultKind } from './fault';

/** These come back soon if their cause remains, so it takes this long to call them over. */
const RELAPSING: readonly FaultKind[] = ['stalled', 'restarted'];
const RECOVERY_TIME = 60_000;
/** What an unplugged board or a lost server looks like at the next attempt: no news. */
const SEQUELS: Partial<Record<FaultKind, FaultKind>> = {
  unplugged: 'missing',
  dropped: 'unreachable',
};

/** Logs each kind of fault once per outage, however often the attempts fail. */
export class OutageLog {
  /** For each kind told: the fault as it was told, and when it was last seen. */
  private readonly told = new Map<FaultKind, { fault: Fault; seenAt: number }>();
  private readonly warnings = new Set<string>();
  private owesAllClear = false;

  constructor(
    private readonly log: Log,
    private readonly clock: Clock,
  ) {}

  /** Gives the fault to show as the status: for a sequel, the one that began the outage. */
  report(fault: Fault): Fault {
    const { kind } = fault;
    const now = this.clock.now();
    const earlier = this.told.get(kind);
    if (earlier && (!RELAPSING.includes(kind) || now - earlier.seenAt < RECOVERY_TIME)) {
      earlier.seenAt = now;
      return earlier.fault;
    }
    for (const each of [kind, SEQUELS[kind] ?? kind]) this.told.set(each, { fault, seenAt: now });
    if (kind === 'restarted') {
      this.log.warn(fault.message);
    } else {
      this.owesAllClear = true;
      this.log.error(fault.message);
    }
    return fault;
  }

  connected(path: string): void {
    if (this.owesAllClear) this.log.log(`Connected to ${path}.`);
    this.owesAllClear = false;
    for (const kind of this.told.keys()) if (!RELAPSING.includes(kind)) this.told.delete(kind);
  }

  warnOnce(text: string): void {
    if (!this.warnings.has(text)) this.log.warn(text);
    this.warnings.add(text);
  }
}
