import type { NodeAPI } from 'node-red';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../lib/base/errors';
import { OWN_SCRIPT } from '../../lib/effects/fields';
import type { EffectLibrary } from '../../lib/effects/library';
import {
  type AnnouncedLamp,
  Announcer,
  type Broker,
} from '../../lib/idle/home-assistant/announcer';
import { LAMP_FIELDS } from '../../lib/idle/fields';
import type { LightState } from '../../lib/idle/state';
import type { NodeContext } from '../shared/define-node';
import { findBroker } from './mqtt-broker';
import { savedIdsOf, subflowNameOf } from './subflow';

/** A running node's side of its lamp in Home Assistant. */
export interface Announcement {
  report(state: LightState): void;
  close(): void;
}

interface Entry {
  readonly announcer: Announcer;
  /** The node is deleted once one of these is no longer in the flows. */
  readonly savedIds: readonly string[];
}

/**
 * The lamps that have a broker. Node-RED's own word that a node is removed will not do: it is never
 * given inside a subflow, and it is given for a node that is only disabled.
 */
export class HomeAssistantLamps {
  /** By node id. */
  private readonly entries = new Map<string, Entry>();
  /** A connection that is ending would throw its successor, of the same client id, off the broker. */
  private readonly endings = new Map<string, Promise<void>>();

  constructor(private readonly RED: NodeAPI) {
    RED.events.on('flows:started', () => this.withdrawDeleted());
  }

  /** Undefined for a node with no broker. */
  add(context: NodeContext, library: EffectLibrary): Announcement | undefined {
    const { node, fields } = context;
    const brokerId = fields.readOne(LAMP_FIELDS, 'broker');
    const hasScript = fields.raw('script') !== undefined;
    const broker = brokerId === undefined ? undefined : findBroker(this.RED, brokerId);
    if (brokerId === undefined) this.end(node.id, 'withdraw');
    else if (!broker) node.warn('The MQTT broker for Home Assistant is disabled or deleted.');
    if (!broker) return undefined;

    const announcer = this.announcerFor(context, broker);
    const lamp: AnnouncedLamp = {
      name: [subflowNameOf(this.RED, node), node.name].filter(Boolean).join(' ') || 'LED strip',
      effects: () => library.names().filter((name) => hasScript || name !== OWN_SCRIPT),
      command: (payload) => node.receive({ topic: 'set', payload }),
    };
    let isClosed = false;
    void Promise.resolve(this.endings.get(node.id))
      .then(() => isClosed || announcer.attach(lamp))
      .catch((error: unknown) => node.error(messageOf(error)));
    return {
      report: (state) => announcer.report(state),
      close(): void {
        isClosed = true;
        announcer.detach();
      },
    };
  }

  private announcerFor({ node, clock }: NodeContext, broker: Broker): Announcer {
    const known = this.entries.get(node.id)?.announcer;
    if (known?.broker.url !== broker.url) this.end(node.id, 'withdraw');
    else if (isDeepStrictEqual(known.broker.settings, broker.settings)) return known;
    else this.end(node.id, 'hangUp');

    const announcer = new Announcer(node.id, broker, clock, node);
    this.entries.set(node.id, { announcer, savedIds: savedIdsOf(this.RED, node) });
    return announcer;
  }

  private withdrawDeleted(): void {
    const saved = new Set<string>();
    if (this.entries.size > 0) this.RED.nodes.eachNode(({ id }) => saved.add(id));
    for (const [nodeId, { savedIds }] of this.entries) {
      if (!savedIds.every((id) => saved.has(id))) this.end(nodeId, 'withdraw');
    }
  }

  private end(nodeId: string, how: 'withdraw' | 'hangUp'): void {
    const entry = this.entries.get(nodeId);
    if (!entry) return;
    this.entries.delete(nodeId);
    const ending = Promise.resolve(this.endings.get(nodeId))
      .then(() => entry.announcer[how]())
      .catch((error: unknown) => this.RED.log.warn(messageOf(error)))
      .finally(() => this.endings.get(nodeId) === ending && this.endings.delete(nodeId));
    this.endings.set(nodeId, ending);
  }
}
