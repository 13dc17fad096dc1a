import { connect, type Socket } from 'node:net';
import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import { UdpSender } from '../net/udp-sender';
import type { Sender } from './listener';

/** In milliseconds. */
const CHECK_INTERVAL = 30_000;
/** In a row, so that a moment without Wi-Fi does not count. */
const FAILURES_TO_BE_GONE = 2;
const NO_WAY_THERE = ['EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH'];

/**
 * Tells a silent sender that is gone from one whose picture stands still. Only an error from the
 * network counts, since a firewall may swallow the checks.
 */
export class SenderWatch {
  private sender: Sender | undefined;
  private failures = 0;
  private check: { udp: UdpSender; tcp: Socket; hasFailed: boolean } | undefined;
  private readonly next: Alarm;

  constructor(
    clock: Clock,
    private readonly onGone: () => void,
  ) {
    this.next = new Alarm(clock, () => this.checkAgain());
  }

  /** Call for each packet: only silence is checked. */
  heard(sender: Sender): void {
    this.endCheck();
    this.sender = sender;
    this.failures = 0;
    this.next.setAfter(CHECK_INTERVAL);
  }

  stop(): void {
    this.endCheck();
    this.next.clear();
  }

  private checkAgain(): void {
    if (!this.check?.hasFailed) this.failures = 0;
    this.endCheck();
    // Port 0 is what a sender gives that takes no replies.
    if (!this.sender?.port) return;
    const { address, port } = this.sender;
    // A datagram to the socket that sent the frames bounces once its program has ended.
    const udp = new UdpSender(address, port, ({ code }) => {
      if (code === 'ECONNREFUSED' || code === 'ECONNRESET') this.noteFailure();
    });
    udp.send(Buffer.of(0));
    // That a computer is off, the system tells only to one who connects. A refusal means it is on.
    const tcp = connect(port, address, () => tcp.destroy());
    tcp.on('error', ({ code = '' }: NodeJS.ErrnoException) => {
      if (NO_WAY_THERE.includes(code)) this.noteFailure();
    });
    this.check = { udp, tcp, hasFailed: false };
    this.next.setAfter(CHECK_INTERVAL);
  }

  private noteFailure(): void {
    if (!this.check || this.check.hasFailed) return;
    this.check.hasFailed = true;
    if (++this.failures >= FAILURES_TO_BE_GONE) this.onGone();
  }

  private endCheck(): void {
    this.check?.udp.close();
    this.check?.tcp.destroy();
    this.check = undefined;
  }
}
