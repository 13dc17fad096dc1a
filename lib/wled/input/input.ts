import { createHash } from 'node:crypto';
import type { Clock } from '../../base/clock';
import { messageOf } from '../../base/errors';
import type { Log, Status } from '../../base/status';
import type { Update } from '../../frame/update';
import { PROTOCOLS } from '../protocols';
import { openAnnouncer } from './announcer';
import { type Identity, openJsonServer } from './json-server';
import { Listener, type ListenerOptions, openUdp, type Sender } from './listener';
import { type LiveHold, Receiver } from './receiver';
import type { InputProtocol, InputSettings } from './settings';

export interface InputOptions {
  /** The same across restarts, since programs know a WLED by the MAC address that is made of it. */
  readonly id: string;
  readonly name: string;
  readonly clock: Clock;
  readonly log: Log;
  /** What the node held before it was deployed again. */
  readonly hold?: LiveHold;
  /** The length to tell a program that asks, if the settings give none. */
  stripLength(): number;
  onUpdate(update: Update, sender: string): void;
  onStatus(status: Status): void;
}

const DDP_PORT = PROTOCOLS.ddp.port;

/** The ports of one input node: UDP alone, or with `httpPort` all that it takes to appear as a WLED. */
export class WledInput {
  private readonly receiver: Receiver;
  private readonly listeners: Listener[] = [];

  constructor(
    private readonly settings: InputSettings,
    private readonly options: InputOptions,
  ) {
    this.receiver = new Receiver(settings, {
      ...options,
      onStatusChange: (): void => this.showStatus(),
    });
    this.listenUdp(settings.port, settings.protocol);
    if (settings.httpPort !== undefined) this.appearAsWled(settings.httpPort);
  }

  get hold(): LiveHold | undefined {
    return this.receiver.hold;
  }

  /** Releases what it was showing. Resolves when the ports are free. */
  async close(): Promise<void> {
    this.receiver.close();
    await Promise.all(this.listeners.map((listener) => listener.close()));
  }

  private appearAsWled(httpPort: number): void {
    const { settings, options, receiver } = this;
    const { bind } = settings;
    const { clock, log } = options;
    // 02 marks an address that no maker has given out.
    const mac = `02${createHash('sha256').update(options.id).digest('hex').slice(0, 10)}`;
    const admits = (address: string): boolean => receiver.admits(address);
    const identity = (): Identity => ({
      name: options.name,
      mac,
      udpPort: settings.protocol === 'raw' ? DDP_PORT : settings.port,
      ledCount: settings.ledCount ?? options.stripLength(),
      isLive: receiver.status.level === 'active',
    });
    const onLive = (live: boolean, address: string): void => receiver.setLive(live, address);

    if (settings.port !== DDP_PORT) this.listenUdp(DDP_PORT, 'ddp');
    this.listen(`HTTP port ${httpPort}`, (events) =>
      openJsonServer({ bind, port: httpPort, clock, log, admits, identity, onLive }, events),
    );
    if (!settings.announce) return;
    // Every program on the network asks, so those that are not listed are not counted as dropped.
    const isListed = (address: string): boolean => receiver.isListed(address);
    this.listen('the mDNS port', (events) =>
      openAnnouncer({ bind, httpPort, mac, clock, admits: isListed }, events),
    );
  }

  private listenUdp(port: number, protocol: InputProtocol): void {
    const receive = (datagram: Buffer, sender: Sender): void => {
      try {
        this.receiver.receive(datagram, sender.address, { senderPort: sender.port, protocol });
      } catch (error) {
        this.options.log.error(messageOf(error));
      }
    };
    this.listen(`port ${port}`, (events) => openUdp(this.settings.bind, port, events, receive));
  }

  private listen(label: string, open: ListenerOptions['open']): void {
    const { clock, log } = this.options;
    const onStatusChange = (): void => this.showStatus();
    this.listeners.push(
      new Listener({ label, bind: this.settings.bind, clock, log, open, onStatusChange }),
    );
  }

  private showStatus(): void {
    const trouble = this.listeners.find((listener) => listener.trouble)?.trouble;
    this.options.onStatus(trouble ?? this.receiver.status);
  }
}
