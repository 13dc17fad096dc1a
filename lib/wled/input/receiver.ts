import { BlockList, isIPv6 } from 'node:net';
import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import type { Log, Status } from '../../base/status';
import { ledCountOf } from '../../frame/frame';
import type { Update } from '../../frame/update';
import { RateMeter } from '../../output/rate-meter';
import { FACTORY_TIMEOUT } from '../protocols';
import { Assembler } from './assembler';
import { decode } from './decode';
import type { InputSettings } from './settings';
import { Thinner } from './thinner';

export interface ReceiverOptions {
  readonly clock: Clock;
  readonly log: Log;
  onUpdate(update: Update, sender: string): void;
  onStatusChange(): void;
}

interface Stream {
  readonly sender: string;
  /** A sender that asks for no timeout may go on with changes only, after any silence. */
  readonly resumable: boolean;
}

/** From datagrams to frames, and to a release when the sender stops. */
export class Receiver {
  readonly dropped = { malformed: 0, unlisted: 0 };
  private stream: Stream | undefined;
  /** The length of the last frame passed on, until it is released. */
  private ledCount: number | undefined;
  private readonly listed = new BlockList();
  private readonly assembler: Assembler;
  private readonly thinner: Thinner;
  private readonly meter: RateMeter;
  private readonly silence: Alarm;

  constructor(
    private readonly settings: InputSettings,
    private readonly options: ReceiverOptions,
  ) {
    const { clock } = options;
    for (const { address, prefix } of settings.senders) {
      this.listed.addSubnet(address, prefix, familyOf(address));
    }
    this.assembler = new Assembler(clock, settings.ledCount, ({ pixels, channels }) =>
      this.thinner.offer(pixels, channels),
    );
    this.thinner = new Thinner(clock, settings.fps, (frame) => {
      const isNews = this.ledCount !== ledCountOf(frame);
      this.ledCount = ledCountOf(frame);
      this.meter.count();
      options.onUpdate({ kind: 'frame', frame }, this.stream?.sender ?? '');
      if (isNews) options.onStatusChange();
    });
    this.meter = new RateMeter(clock, () => options.onStatusChange());
    this.silence = new Alarm(clock, () => this.endStream(this.stream?.resumable));
  }

  get status(): Status {
    const { stream, ledCount, meter } = this;
    const receiving = stream && ledCount !== undefined;
    const parts = receiving
      ? [`${ledCount} LEDs from ${stream.sender}`, ...(meter.fps > 0 ? [`${meter.fps} fps`] : [])]
      : [`listening on ${this.settings.port}`];
    for (const [why, count] of Object.entries(this.dropped))
      if (count > 0) parts.push(`${count} ${why}`);
    return { level: receiving ? 'active' : 'resting', text: parts.join(', ') };
  }

  receive(datagram: Buffer, sender: string): void {
    const { senders, protocol, timeout } = this.settings;
    if (senders.length > 0 && !this.listed.check(sender, familyOf(sender))) {
      this.drop('unlisted', `${sender} is not among the listed senders`);
      return;
    }
    const packet = decode(datagram, this.settings);
    if (packet.kind === 'malformed') {
      this.drop(
        'malformed',
        `${sender} sent ${datagram.length} bytes that do not fit the protocol "${protocol}"`,
      );
    } else if (packet.kind === 'exit') {
      this.endStream();
    } else if (packet.kind === 'piece') {
      this.stream = { sender, resumable: packet.timeout === Infinity };
      this.silence.setAfter(timeout ?? packet.timeout ?? FACTORY_TIMEOUT);
      this.assembler.add(packet.piece);
    }
  }

  /** Releases what it was showing. */
  close(): void {
    this.endStream();
  }

  private endStream(keepPicture = false): void {
    const { stream, ledCount } = this;
    if (!keepPicture) this.assembler.reset();
    this.silence.clear();
    this.thinner.drop();
    this.meter.stop();
    this.stream = this.ledCount = undefined;
    if (!stream || ledCount === undefined) return;
    this.options.onUpdate({ kind: 'release' }, stream.sender);
    this.options.onStatusChange();
  }

  private drop(why: keyof Receiver['dropped'], text: string): void {
    if (++this.dropped[why] === 1) {
      this.options.log.warn(`${text}. Such packets are dropped, and counted in the status.`);
    }
    this.options.onStatusChange();
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIPv6(address) ? 'ipv6' : 'ipv4';
}
