import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import { messageOf } from '../../base/errors';
import { OutageLog } from '../../base/outage-log';
import type { Log } from '../../base/status';
import type { LightState } from '../state';
import { type Addresses, addressesOf, BIRTH_TOPIC, entityConfigs } from './discovery';

/** A deploy is over within this time, and Home Assistant then sees no gap. */
const DEPLOY_TIME = 3000;
/** How long a lamp that is withdrawn waits for a broker that does not answer. */
const WITHDRAWAL_TIME = 3000;

export interface ConnectionOptions {
  readonly clientId: string;
  /** The broker publishes this, retained, when the connection breaks. */
  readonly will: { readonly topic: string; readonly payload: string };
  readonly onConnect: () => void;
  readonly onError: (error: unknown) => void;
  readonly onMessage: (topic: string, payload: string, isRetained: boolean) => void;
}

/** A connection to an MQTT broker, which is made again whenever it breaks. */
export interface Connection {
  readonly isConnected: boolean;
  subscribe(topics: string[]): void;
  /** Retained. It is dropped while there is no connection. */
  publish(topic: string, payload: string): void;
  /** Resolves when what was published has left. */
  end(): Promise<void>;
}

export interface Broker {
  readonly url: string;
  /** All that a connection is made with, to tell whether a deploy has changed it. */
  readonly settings: unknown;
  connect(options: ConnectionOptions): Connection;
}

export interface AnnouncedLamp {
  readonly name: string;
  effects(): string[];
  command(payload: string): void;
}

/** Keeps one lamp known to Home Assistant on one broker. It outlives the node at a deploy. */
export class Announcer {
  private readonly addresses: Addresses;
  private readonly outages: OutageLog;
  private readonly hangUpAlarm: Alarm;
  private connection: Connection | undefined;
  private lamp: AnnouncedLamp | undefined;
  private state = '';
  private onConnect = (): void => this.greet();

  constructor(
    nodeId: string,
    readonly broker: Broker,
    private readonly clock: Clock,
    log: Log,
  ) {
    this.addresses = addressesOf(nodeId);
    this.outages = new OutageLog(log, clock);
    this.hangUpAlarm = new Alarm(clock, () => void this.hangUp());
  }

  attach(lamp: AnnouncedLamp): void {
    this.lamp = lamp;
    this.hangUpAlarm.clear();
    this.connection ??= this.connect();
    this.announce();
  }

  /** The lamp becomes unavailable unless it is attached again soon. */
  detach(): void {
    this.lamp = undefined;
    this.hangUpAlarm.setAfter(DEPLOY_TIME);
  }

  report(state: LightState): void {
    this.state = JSON.stringify(state);
    this.connection?.publish(this.addresses.state, this.state);
  }

  /** Leaves the lamp in Home Assistant, as unavailable. */
  hangUp(): Promise<void> {
    return this.endWith([this.addresses.availability], 'offline');
  }

  /** Removes the lamp from Home Assistant, and all its messages from the broker. */
  async withdraw(): Promise<void> {
    this.lamp = undefined;
    this.hangUpAlarm.clear();
    this.connection ??= this.connect();
    if (!this.connection.isConnected) await this.nextConnect();
    const { configs, state, availability } = this.addresses;
    await this.endWith([...configs, state, availability], '');
  }

  private connect(): Connection {
    const { id, availability } = this.addresses;
    return this.broker.connect({
      clientId: id,
      will: { topic: availability, payload: 'offline' },
      onConnect: () => this.onConnect(),
      onMessage: (topic, payload, isRetained) => this.hear(topic, payload, isRetained),
      onError: (error) =>
        this.outages.failed({
          cause: 'broker',
          message: `The MQTT broker for Home Assistant is not connected: ${messageOf(error)}`,
          level: 'warn',
          relapses: true,
        }),
    });
  }

  private greet(): void {
    this.outages.recovered('The MQTT broker for Home Assistant is connected again.');
    this.connection?.subscribe([this.addresses.command, BIRTH_TOPIC]);
    this.announce();
  }

  private hear(topic: string, payload: string, isRetained: boolean): void {
    // What is retained is old: a command would be obeyed again at every reconnection.
    if (isRetained) return;
    if (topic === this.addresses.command) this.lamp?.command(payload);
    else if (payload === 'online') this.announce();
  }

  private announce(): void {
    const { addresses, connection, lamp } = this;
    if (!lamp || !connection?.isConnected) return;
    for (const [index, config] of entityConfigs(addresses, lamp.name, lamp.effects()).entries()) {
      connection.publish(addresses.configs[index], JSON.stringify(config));
    }
    if (this.state) connection.publish(addresses.state, this.state);
    connection.publish(addresses.availability, 'online');
  }

  private nextConnect(): Promise<void> {
    return new Promise((resolve) => {
      const patience = this.clock.after(WITHDRAWAL_TIME, resolve);
      this.onConnect = (): void => {
        patience.cancel();
        resolve();
      };
    });
  }

  private async endWith(topics: readonly string[], payload: string): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    this.hangUpAlarm.clear();
    for (const topic of topics) connection?.publish(topic, payload);
    await connection?.end();
  }
}
