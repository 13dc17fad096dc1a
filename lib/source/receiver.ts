import { Signal } from '../base/signal';
import { ledCountOf } from '../frame/frame';
import type { Update } from '../frame/update';
import type { Layout } from '../layout/layout';
import { isSameNeed, type Need } from './need';
import { stampIn } from './stamp';

/** What a receiver knows of a source. */
export interface Sender {
  /** True once it is deleted: its frames that are still on their way are not to be shown. */
  readonly isGone: boolean;
  /** Several strips show its picture, so each may take only a part. */
  readonly isShared: boolean;
  readonly layout: Layout;
  /**
   * A frame has reached the receiver, perhaps resized by a node on the way, which then has plans of
   * its own for the length. Answers whether it is the first to do so.
   */
  reached(receiver: Receiver, isResized: boolean): boolean;
}

export interface Senders {
  find(id: string): Sender | undefined;
  needsChanged(): void;
}

/** Where an update came from. */
export interface Origin {
  /** Undefined for what no source in this process has stamped. */
  readonly source?: Sender;
  /** Its length, if the source drew it to fit and nothing has changed that since. */
  readonly leds?: number;
  /** The source has sent this picture before. */
  readonly isRepeat?: boolean;
  /** It is the picture that the receiver shows, drawn anew: no news. */
  readonly isRedraw?: boolean;
}

const ELSEWHERE: Origin = {};

/** A node that takes frames, as sources see it. */
export class Receiver {
  /** The source of what it shows has gone, or is no longer wired to it. */
  readonly sourceLost = new Signal();
  /** Of the picture that it shows. Its owner keeps this up to date. */
  origin: Origin | undefined;
  /** It shows a later part of the picture, so other receivers get more than they show. */
  takesPart = false;
  isClosed = false;
  private wanted: Need | undefined;

  constructor(
    readonly id: string,
    private readonly senders: Senders,
  ) {}

  get need(): Need | undefined {
    return this.wanted;
  }

  /** Answers whether that is a change. */
  setNeed(need: Need | undefined): boolean {
    if (isSameNeed(need, this.wanted)) return false;
    this.wanted = need;
    this.senders.needsChanged();
    return true;
  }

  /** Joins the source of an update. Undefined if the update is not meant for this receiver. */
  meet(update: Update, info: unknown): Origin | undefined {
    const stamp = update.kind === 'frame' ? stampIn(info) : undefined;
    const source = stamp && this.senders.find(stamp.source);
    if (update.kind !== 'frame' || !source) return ELSEWHERE;
    if (source.isGone) return undefined;
    const isRepeat = stamp.repeat === true;
    const leds = stamp.leds === ledCountOf(update.frame) ? stamp.leds : undefined;
    const isRedraw = !source.reached(this, leds !== stamp.leds) && isRepeat;
    if (isRedraw && this.origin?.source !== source) return undefined;
    return { source, leds, isRepeat, isRedraw };
  }

  lose(source: Sender): void {
    if (this.origin?.source !== source) return;
    this.origin = undefined;
    this.sourceLost.emit();
  }

  close(): void {
    this.isClosed = true;
    this.origin = undefined;
  }
}
