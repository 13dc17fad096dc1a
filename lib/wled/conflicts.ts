import { isIPv6, SocketAddress } from 'node:net';
import { isDeepStrictEqual } from 'node:util';
import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';

/** Where a stream goes. */
export interface Destination {
  readonly address: string;
  readonly port: number;
  /** Only where a WLED has answered on it: it tells one device behind several UDP ports. */
  readonly httpPort?: number;
  /** The first universe, for E1.31 and Art-Net. */
  readonly universe?: number;
}

/** The running streams of all device nodes. */
export type Streams = Map<ConflictWatch, Destination>;

/** A flow may start one stream a moment before it ends the other, in milliseconds. */
const HANDOVER_TIME = 500;

/** Tells a link when another one streams to the same device, where the two pictures would alternate. */
export class ConflictWatch {
  /** True once the two have overlapped for longer than a handover takes. */
  hasConflict = false;
  private destination: Destination | undefined;
  private overlaps = false;
  private readonly handoverEnd: Alarm;

  constructor(
    private readonly streams: Streams,
    clock: Clock,
    private readonly onChange: () => void,
  ) {
    this.handoverEnd = new Alarm(clock, () => {
      this.hasConflict = true;
      onChange();
    });
  }

  /** Whether another link streams to where this one does, or last did. */
  get isShared(): boolean {
    const own = this.destination;
    return [...this.streams].some(([watch, other]) => watch !== this && own && collide(own, other));
  }

  /** Undefined when the stream has ended. */
  streamTo(destination: Destination | undefined): void {
    const next = destination && { ...destination, address: canonical(destination.address) };
    // Every look at the device ends here, and a review compares each stream with all others.
    if (isDeepStrictEqual(next, this.streams.get(this))) return;
    if (next) this.streams.set(this, (this.destination = next));
    else this.streams.delete(this);
    for (const watch of new Set([this, ...this.streams.keys()])) watch.review();
  }

  private review(): void {
    const overlaps = this.streams.has(this) && this.isShared;
    if (overlaps === this.overlaps) return;
    this.overlaps = overlaps;
    this.hasConflict = false;
    this.handoverEnd.setAfter(overlaps ? HANDOVER_TIME : Infinity);
    if (!overlaps) this.onChange();
  }
}

function collide(one: Destination, other: Destination): boolean {
  const isOneDevice =
    one.address === other.address &&
    (one.port === other.port || (one.httpPort !== undefined && one.httpPort === other.httpPort));
  // Universes that differ are a way to share a device on purpose.
  const areApart =
    one.universe !== undefined && other.universe !== undefined && one.universe !== other.universe;
  return isOneDevice && !areApart;
}

/** An IPv6 address has many spellings, and one may stand for an IPv4 address. */
function canonical(address: string): string {
  if (!isIPv6(address)) return address;
  const [plain, ...zone] = address.split('%');
  const shortest = new SocketAddress({ address: plain, family: 'ipv6' }).address;
  return [shortest.replace(/^::ffff:(?=\d+\.)/, ''), ...zone].join('%');
}
