import { BlockList, isIPv6 } from 'node:net';
import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import type { Log, Status } from '../../base/status';
import { type Frame, ledCountOf } from '../../frame/frame';
import type { Update } from '../../frame/update';
import { RateMeter } from '../../output/rate-meter';
import { FACTORY_TIMEOUT } from '../protocols';
import { Assembler } from './assembler';
import { decode, protocolOf } from './decode';
import type { Sender } from './listener';
import { RateLimiter } from './rate-limiter';
import { SenderWatch } from './sender-watch';
import type { InputSettings } from './settings';

export interface ReceiverOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** A hold to go on with. */
  readonly hold?: LiveHold;
  onUpdate(update: Update, sender: string): void;
  onStatusChange(): void;
}

/** A sender has said `live: true`, so its picture stands until it says otherwise. */
export interface LiveHold {
  readonly address: string;
  readonly shown?: { readonly stream: Stream; readonly frame: Frame };
}

interface Stream extends Sender {
  /** In milliseconds, as the packets ask. With Infinity, changes only may follow any silence. */
  readonly timeout: number | undefined;
}

/** How often a held picture is sent again, so that nodes with a timeout see a living stream. */
const HELD_REPEAT = 400;
/** Senders end with a black frame and then `live: false`, which may be read in the other order. */
const LATE_FRAME_TIME = 250;

/** From datagrams to frames, and to a release when the sender stops. */
export class Receiver {
  readonly dropped = { malformed: 0, unlisted: 0 };
  private stream: Stream | undefined;
  /** The last one passed on, until it is released. */
  private frame: Frame | undefined;
  private holder: string | undefined;
  private released: { readonly address: string; readonly at: number } | undefined;
  private readonly listed = new BlockList();
  private readonly assembler: Assembler;
  private readonly limiter: RateLimiter;
  private readonly meter: RateMeter;
  private readonly silence: Alarm;
  private readonly repeat: Alarm;
  private readonly holderWatch: SenderWatch;

  constructor(
    private readonly settings: InputSettings,
    private readonly options: ReceiverOptions,
  ) {
    const { clock, hold } = options;
    for (const { address, prefix } of settings.senders) {
      this.listed.addSubnet(address, prefix, familyOf(address));
    }
    this.assembler = new Assembler(clock, settings.ledCount, ({ pixels, channels }) =>
      this.limiter.offer(pixels, channels),
    );
    this.limiter = new RateLimiter(clock, settings.fps, (frame) => {
      this.meter.count();
      this.pass(frame);
    });
    this.meter = new RateMeter(clock, () => options.onStatusChange());
    this.silence = new Alarm(clock, () => this.endStream(this.stream?.timeout === Infinity));
    this.repeat = new Alarm(clock, () => this.frame && this.pass(this.frame));
    this.holderWatch = new SenderWatch(clock, () => this.endStream());
    if (hold && settings.httpPort !== undefined && this.isListed(hold.address)) {
      this.holder = hold.address;
      this.frame = hold.shown?.frame;
      if (hold.shown) this.continueStream(hold.shown.stream);
      this.repeat.setAfter(0);
    }
  }

  get status(): Status {
    const { stream, frame, meter } = this;
    const { port, httpPort } = this.settings;
    const parts =
      stream && frame
        ? [`${ledCountOf(frame)} LEDs from ${stream.address}`]
        : [httpPort === undefined ? `listening on ${port}` : `listening as a WLED on ${httpPort}`];
    if (meter.fps > 0) parts.push(`${meter.fps} fps`);
    for (const [why, count] of Object.entries(this.dropped))
      if (count > 0) parts.push(`${count} ${why}`);
    return { level: frame ? 'active' : 'resting', text: parts.join(', ') };
  }

  get hold(): LiveHold | undefined {
    const { holder: address, stream, frame } = this;
    if (address === undefined) return undefined;
    return { address, shown: stream?.address === address && frame ? { stream, frame } : undefined };
  }

  isListed(address: string): boolean {
    return this.settings.senders.length === 0 || this.listed.check(address, familyOf(address));
  }

  /** Like `isListed`, but counts and logs a refusal. */
  admits(address: string): boolean {
    if (this.isListed(address)) return true;
    this.drop('unlisted', `${address} is not among the listed senders`);
    return false;
  }

  receive(
    datagram: Buffer,
    address: string,
    { senderPort = 0, protocol = this.settings.protocol } = {},
  ): void {
    if (!this.admits(address)) return;
    const { httpPort, rgbw } = this.settings;
    const takesBoth = httpPort !== undefined && protocol !== 'raw';
    const packet = decode(datagram, {
      protocol: takesBoth ? protocolOf(datagram) : protocol,
      rgbw,
    });
    if (packet.kind === 'malformed') {
      this.drop(
        'malformed',
        `${address} sent ${datagram.length} bytes that do not fit the protocol "${protocol}"`,
      );
    } else if (packet.kind === 'exit') {
      this.close();
    } else if (packet.kind === 'piece' && !this.isLate(address)) {
      this.continueStream({ address, port: senderPort, timeout: packet.timeout });
      this.assembler.add(packet.piece);
    }
  }

  /** WLED's `live` command. */
  setLive(live: boolean, address: string): void {
    this.holder = live ? address : undefined;
    this.released = live ? undefined : { address, at: this.options.clock.now() };
    if (!live) this.endStream();
    else if (this.stream) this.continueStream(this.stream);
  }

  /** Releases what it was showing. */
  close(): void {
    this.holder = undefined;
    this.endStream();
  }

  private isLate(address: string): boolean {
    const { released } = this;
    return (
      released?.address === address && this.options.clock.now() < released.at + LATE_FRAME_TIME
    );
  }

  private continueStream(stream: Stream): void {
    this.stream = stream;
    if (stream.address === this.holder) {
      this.silence.clear();
      this.repeat.setAfter(HELD_REPEAT);
      this.holderWatch.heard(stream);
    } else {
      this.silence.setAfter(this.settings.timeout ?? stream.timeout ?? FACTORY_TIMEOUT);
      this.repeat.clear();
      this.holderWatch.stop();
    }
  }

  private pass(frame: Frame): void {
    const isNews = !this.frame || ledCountOf(this.frame) !== ledCountOf(frame);
    const { address = '' } = this.stream ?? {};
    const isHeld = address === this.holder;
    this.frame = frame;
    if (isHeld) this.repeat.setAfter(HELD_REPEAT);
    // A held frame is sent many times, and a function node may draw on what it receives.
    const own = isHeld ? { ...frame, data: Buffer.from(frame.data) } : frame;
    this.options.onUpdate({ kind: 'frame', frame: own }, address);
    if (isNews) this.options.onStatusChange();
  }

  private endStream(keepPicture = false): void {
    const { stream, frame } = this;
    if (!keepPicture) this.assembler.reset();
    this.silence.clear();
    this.repeat.clear();
    this.holderWatch.stop();
    this.limiter.drop();
    this.meter.stop();
    this.stream = this.frame = undefined;
    if (!stream || !frame) return;
    this.options.onUpdate({ kind: 'release' }, stream.address);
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
