import type { Clock } from '../base/clock';
import type { Log, Status } from '../base/status';
import { adviceFor, SWITCHED_OFF } from './advice';
import type { StripShape } from '../output/link';
import type { Contact } from './monitor';
import type { Plan } from './plan';
import { PROTOCOLS } from './protocols';

export interface Situation {
  readonly plan: Plan;
  readonly contact: Contact;
  /** Why frames come back, if they do. */
  readonly bouncing: string | undefined;
  /** What is being streamed, if anything. */
  readonly shape: StripShape | undefined;
}

/** A device that comes and goes is logged no more often than this. */
const OUTAGE_LOG_GAP = 10 * 60_000;

/** Puts a link's situation into words: a status at all times, the log only for what is new. */
export class Reporter {
  private readonly adviceGiven = new Set<string>();
  private outageIsLogged = false;
  private outageLoggedAt = -Infinity;
  private wasOnInStream = false;

  constructor(
    private readonly log: Log,
    private readonly clock: Clock,
  ) {}

  /** Call when the device has just told its state. */
  notePower({ plan, shape }: Situation): void {
    this.wasOnInStream ||= shape !== undefined && plan.device?.state?.on === true;
  }

  report(situation: Situation): Status {
    const { plan, contact, shape } = situation;
    this.wasOnInStream &&= shape !== undefined;
    const advice = adviceFor(plan, shape ?? plan.expectedShape);
    // A stream lights a device that was off already, but not one that is switched off under it.
    const { state, config } = plan.device ?? {};
    if (this.wasOnInStream && !state?.on && !config?.forcesBrightness) advice.push(SWITCHED_OFF);
    for (const { kind, text } of advice) {
      if (!this.adviceGiven.has(kind)) this.log.warn(text);
      this.adviceGiven.add(kind);
    }

    const trouble = troubleIn(situation);
    this.logOutage(plan.settings.host, trouble);
    if (trouble) return { level: 'error', text: trouble.status };
    if (contact.kind === 'searching' && !shape) return { level: 'waiting', text: 'connecting' };
    if (contact.kind === 'answering' && state?.overridden)
      return { level: 'warning', text: 'overridden in WLED' };
    const dark = advice.find((one) => one.dark)?.dark;
    if (dark) return { level: 'warning', text: dark };
    return workingStatus(situation);
  }

  private logOutage(host: string, trouble: Trouble | undefined): void {
    if (!trouble) {
      if (this.outageIsLogged) this.log.log(`${host} is back.`);
      this.outageIsLogged = false;
    } else if (!this.outageIsLogged && this.clock.now() - this.outageLoggedAt >= OUTAGE_LOG_GAP) {
      this.outageIsLogged = true;
      this.outageLoggedAt = this.clock.now();
      this.log.warn(
        `${host}: ${trouble.status} (${trouble.reason}). It is tried until it answers.`,
      );
    }
  }
}

interface Trouble {
  readonly status: string;
  readonly reason: string;
}

function troubleIn({ contact, bouncing }: Situation): Trouble | undefined {
  if (contact.kind === 'unresolved')
    return { status: 'unreachable: name not found', reason: contact.reason };
  if (contact.kind === 'unreachable') return { status: 'unreachable', reason: contact.reason };
  return bouncing === undefined ? undefined : { status: 'unreachable', reason: bouncing };
}

function workingStatus({ plan, contact, shape }: Situation): Status {
  const remark =
    contact.kind === 'mute' ? ' (no HTTP)' : contact.kind === 'broadcast' ? ' (broadcast)' : '';
  if (shape) {
    const { label } = PROTOCOLS[plan.routeFor(shape).protocol];
    return { level: 'active', text: `streaming ${label}${remark}` };
  }
  const count = plan.device ? `, ${plan.device.info.ledCount} LEDs` : '';
  return { level: 'resting', text: `ready${count}${remark}` };
}
