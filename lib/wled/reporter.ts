import type { OutageLog } from '../base/outage-log';
import type { Status } from '../base/status';
import type { StripShape } from '../output/link';
import { type Advice, adviceFor, adviceOnLevel, SWITCHED_OFF } from './advice';
import type { Contact } from './monitor';
import type { Plan } from './plan';
import { PROTOCOLS } from './protocols';
import type { StreamBrightness } from './stream-brightness';

export interface Situation {
  readonly plan: Plan;
  readonly contact: Contact;
  /** Why frames come back, if they do. */
  readonly bouncing: string | undefined;
  /** What is being streamed, if anything. */
  readonly shape: StripShape | undefined;
  readonly brightness: StreamBrightness;
  readonly hasConflict: boolean;
}

interface Trouble {
  readonly status: string;
  readonly reason: string;
}

/** Puts a link's situation into words: a status at all times, the log only for what is new. */
export function report(situation: Situation, log: OutageLog): Status {
  const { plan, contact, shape, brightness } = situation;
  const { host } = plan.settings;
  const advice = [...adviceIn(situation)];
  for (const { kind, text } of advice) log.warnOnce(text, kind);

  const trouble = troubleIn(situation);
  if (trouble) {
    const message = `${host}: ${trouble.status} (${trouble.reason}). It is tried until it answers.`;
    log.failed({ cause: 'unreachable', message, level: 'warn', relapses: true });
    return { level: 'error', text: trouble.status };
  }
  // Without frames, nothing tells whether a receiver with no web server is there.
  if (contact.kind === 'refusing' && !shape) {
    return { level: 'warning', text: 'no answer (no HTTP)' };
  }
  log.recovered(`${host} is back.`);
  if (contact.kind === 'searching' && !shape) return { level: 'waiting', text: 'connecting' };
  if (contact.kind === 'answering' && plan.device?.state?.overridden) {
    return { level: 'warning', text: 'overridden in WLED' };
  }
  const spoilt = advice.find((one) => one.status)?.status;
  if (spoilt) return { level: 'warning', text: spoilt };
  return brightness.isOff ? { level: 'resting', text: 'switched off' } : workingStatus(situation);
}

function* adviceIn({ plan, shape, brightness, hasConflict }: Situation): Iterable<Advice> {
  if (hasConflict) {
    yield {
      kind: 'conflict',
      text: `Another wled-device streams to ${plan.settings.host} too, so the strip flickers between two pictures. Choose the same device in all its output nodes.`,
      status: 'another wled-device streams there too',
    };
  }
  yield* adviceFor(plan, shape ?? plan.expectedShape);
  if (!shape || !plan.device || plan.device.config?.forcesBrightness) return;
  if (brightness.isOffInWled) yield SWITCHED_OFF;
  else yield* adviceOnLevel(plan.device, brightness.foundLevel);
}

function troubleIn({ contact, bouncing }: Situation): Trouble | undefined {
  if (contact.kind === 'unresolved')
    return { status: 'unreachable: name not found', reason: contact.reason };
  if (contact.kind === 'unreachable') return { status: 'unreachable', reason: contact.reason };
  return bouncing === undefined ? undefined : { status: 'unreachable', reason: bouncing };
}

function workingStatus({ plan, contact, shape }: Situation): Status {
  const lacksHttp = contact.kind === 'mute' || contact.kind === 'refusing';
  const remark = lacksHttp ? ' (no HTTP)' : contact.kind === 'broadcast' ? ' (broadcast)' : '';
  if (shape) {
    const { label } = PROTOCOLS[plan.routeFor(shape).protocol];
    return { level: 'active', text: `streaming ${label}${remark}` };
  }
  const count = plan.device ? `, ${plan.device.info.ledCount} LEDs` : '';
  return { level: 'resting', text: `ready${count}${remark}` };
}
