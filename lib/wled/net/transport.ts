import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import { UdpSender } from './udp-sender';

export interface TransportEvents {
  /** `bouncing` changed. */
  onBouncing(): void;
  /** A clog has cleared. */
  onDrained(): void;
}

/** Longer than the gap between two repeats of a still frame, each of which would bounce. */
const BOUNCE_MEMORY = 2500;
const CLOG_CHECK = 20;

/** UDP to whichever address the device has now, on any of its ports. */
export class Transport {
  /** Why frames come back, while they do. */
  bouncing: string | undefined;
  clogged = false;
  private address: string | undefined;
  private framePort: number | undefined;
  private readonly senders = new Map<number, UdpSender>();
  private readonly bounceEnd: Alarm;
  private readonly clogCheck: Alarm;

  constructor(
    clock: Clock,
    private readonly events: TransportEvents,
  ) {
    this.bounceEnd = new Alarm(clock, () => this.setBouncing(undefined));
    this.clogCheck = new Alarm(clock, () => this.checkClog());
  }

  get hasAddress(): boolean {
    return this.address !== undefined;
  }

  /** Starts afresh even for the same address, since a socket does not outlive our own. */
  aimAt(address: string | undefined): void {
    for (const sender of this.senders.values()) sender.close();
    this.senders.clear();
    this.address = address;
  }

  sendFrame(port: number, packets: readonly Buffer[]): void {
    const sender = this.senderFor(port);
    if (!sender) return;
    this.framePort = port;
    for (const packet of packets) sender.send(packet);
    this.clogged = sender.clogged;
    if (this.clogged) this.clogCheck.setAfter(CLOG_CHECK);
  }

  /** Drops the packet rather than queue it behind a clog. */
  sendControl(port: number, packet: Buffer): void {
    const sender = this.senderFor(port);
    if (sender && !sender.clogged) sender.send(packet);
  }

  close(): void {
    this.aimAt(undefined);
    this.bounceEnd.clear();
    this.clogCheck.clear();
  }

  private senderFor(port: number): UdpSender | undefined {
    let sender = this.senders.get(port);
    if (!sender && this.address !== undefined) {
      sender = new UdpSender(this.address, port, (error) => {
        if (port !== this.framePort) return;
        this.bounceEnd.setAfter(BOUNCE_MEMORY);
        this.setBouncing(`UDP port ${port}: ${error.code ?? error.message}`);
      });
      this.senders.set(port, sender);
    }
    return sender;
  }

  private setBouncing(reason: string | undefined): void {
    const changed = (reason === undefined) !== (this.bouncing === undefined);
    this.bouncing = reason;
    if (changed) this.events.onBouncing();
  }

  private checkClog(): void {
    this.clogged = [...this.senders.values()].some((sender) => sender.clogged);
    if (this.clogged) this.clogCheck.setAfter(CLOG_CHECK);
    else this.events.onDrained();
  }
}
