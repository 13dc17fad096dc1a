import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { type FrameInfo, ledCountOf } from '../frame/frame';
import { updateParts } from '../frame/parse-update';
import type { Update } from '../frame/update';
import { DEFAULT_LED_COUNT, type Layout, stripLayout } from '../layout/layout';
import { isSameNeed, type Need, outranks } from './need';
import type { Receiver, Sender } from './receiver';
import type { Stamp } from './stamp';

/** A receiver that misses every frame for this long is behind a switch that has closed. */
const UNFED_AFTER = 1000;
const ASSUMED = stripLayout(DEFAULT_LED_COUNT);
const ASSUMED_NEED: Need = { ledCount: DEFAULT_LED_COUNT, isFallback: true };

/** What a source needs of the node that makes its frames. */
export interface Producer {
  /** What the editor calls the node. All instances of a subflow share it. */
  readonly editorId?: string;
  /** The layout that the user gave, which wins over any that is learnt. */
  readonly layout?: Layout;
  /** Draws the picture anew on this layout. Absent if the length is not the node's to choose. */
  readonly resize?: (layout: Layout) => void;
  /** Sends the present picture once more, if there is one. */
  readonly repeat?: () => void;
  /** True while a first frame is on its way. */
  readonly isStarting?: () => boolean;
  readonly wiring: () => Wiring;
}

/** Where the wires lead from a source. */
export interface Wiring {
  /** The running nodes downstream, once for each wire. A restarted node is another object. */
  readonly nodes: readonly { readonly id: string }[];
  /** The ids of those that get every frame unchanged in length. */
  readonly certain: readonly string[];
}

interface Feed {
  receiver: Receiver;
  /** Kept while a receiver restarts, so that the others' picture does not change meanwhile. */
  need: Need | undefined;
  hasPicture: boolean;
  isFed: boolean;
  isResized: boolean;
  /** When the oldest frame left that has not reached it. */
  missedSince: number;
}

/** A node that makes frames, and the receivers that it feeds. It outlives the node's restarts. */
export class Source implements Sender {
  /** When it last sent a new picture; undefined if it has not since it started. */
  sentAt: number | undefined;
  isGone = false;
  private producer: Producer | undefined;
  private learnt: { readonly need: Need; readonly layout: Layout } | undefined;
  private isRepeating = false;
  private isWatchingFeeds = false;
  private downstream: Wiring['nodes'] = [];
  /** By the receiver's id. */
  private readonly feeds = new Map<string, Feed>();
  private readonly feedAlarm: Alarm;

  constructor(
    readonly id: string,
    private readonly clock: Clock,
  ) {
    this.feedAlarm = new Alarm(clock, () => this.dropUnfedNeeds());
  }

  get editorId(): string | undefined {
    return this.producer?.editorId;
  }

  get learntLayout(): Layout | undefined {
    return this.learnt?.layout;
  }

  /** The user's layout, else the learnt one. */
  get knownLayout(): Layout | undefined {
    return this.producer?.layout ?? this.learntLayout;
  }

  get layout(): Layout {
    return this.knownLayout ?? ASSUMED;
  }

  get isShared(): boolean {
    for (const { receiver } of this.feeds.values()) if (receiver.takesPart) return true;
    return false;
  }

  open(producer: Producer): void {
    this.producer = producer;
    this.sentAt = undefined;
    this.isGone = false;
  }

  close(): void {
    this.producer = undefined;
    this.isWatchingFeeds = false;
    this.feedAlarm.clear();
  }

  /** Whether it is a frame as long as the layout. */
  fits(update: Update): boolean {
    const isPixels = update.kind === 'frame' && !update.frame.fill;
    return isPixels && ledCountOf(update.frame) === this.layout.areas.length;
  }

  /** The two properties of the message for an update that is about to leave. */
  messageParts(
    update: Update,
    { isDrawnToFit = false, isRepeat = this.isRepeating } = {},
  ): ReturnType<typeof updateParts> {
    if (!isRepeat) {
      const now = this.clock.now();
      this.sentAt = now;
      for (const feed of this.feeds.values()) feed.missedSince = Math.min(feed.missedSince, now);
      if (!this.isWatchingFeeds) this.watchFeeds();
    }
    const parts = updateParts(update);
    if (update.kind !== 'frame') return parts;
    const stamp: Stamp = Object.assign(parts.frame as FrameInfo, { source: this.id });
    if (isDrawnToFit) stamp.leds = ledCountOf(update.frame);
    if (isRepeat) stamp.repeat = true;
    return parts;
  }

  reached(receiver: Receiver, isResized: boolean): boolean {
    const feed = this.feedTo(receiver);
    const isFirst = !feed.hasPicture;
    feed.hasPicture = true;
    feed.missedSince = Infinity;
    if (isFirst || !feed.isFed || feed.isResized !== isResized) {
      feed.isFed = true;
      feed.isResized = isResized;
      this.learn();
    }
    return isFirst;
  }

  /** Takes the layout that covers what the receivers need. With no need, it keeps the one it has. */
  learn(): void {
    let largest: Need | undefined;
    for (const feed of this.feeds.values()) {
      feed.need = feed.receiver.need ?? feed.need;
      const need = feed.isResized ? ASSUMED_NEED : feed.need;
      if (feed.isFed && need && outranks(need, largest)) largest = need;
    }
    if (!largest || isSameNeed(largest, this.learnt?.need)) return;
    const layout = largest.layout ?? stripLayout(largest.ledCount);
    this.learnt = { need: largest, layout };
    if (!this.producer?.layout) this.repeating(() => this.producer?.resize?.(layout));
  }

  /** After a deploy: follows the new wires, and repeats the picture if anything changed on them. */
  rewire(receiverWith: (id: string) => Receiver | undefined): void {
    if (!this.producer) return;
    const { nodes, certain } = this.producer.wiring();
    const before = this.downstream;
    this.downstream = nodes;
    // Link calls and context carry frames where no wire goes, so a receiver's restart counts too.
    const hasChanged =
      nodes.length !== before.length ||
      nodes.some((node, at) => node !== before[at]) ||
      [...this.feeds.values()].some(({ receiver }) => receiver.isClosed);

    const wired = new Set(nodes.map(({ id }) => id));
    for (const { id } of before) if (!wired.has(id)) this.leave(id);
    for (const id of this.feeds.keys()) if (!receiverWith(id)) this.leave(id);
    for (const id of [...this.feeds.keys(), ...certain]) {
      const receiver = receiverWith(id);
      if (receiver) this.feedTo(receiver);
    }
    this.learn();
    if (hasChanged) this.repeating(() => this.producer?.repeat?.());
  }

  get isStarting(): boolean {
    return this.sentAt === undefined && this.producer?.isStarting?.() === true;
  }

  /** Takes its picture away if it is gone, or has restarted with nothing to show. */
  withdrawIfSilent(): void {
    if (this.producer && (this.sentAt !== undefined || this.isStarting)) return;
    this.isGone = !this.producer;
    for (const { receiver } of this.feeds.values()) receiver.lose(this);
  }

  private feedTo(receiver: Receiver): Feed {
    const known = this.feeds.get(receiver.id);
    if (known?.receiver === receiver) return known;
    const isFed = known?.isFed ?? true;
    const feed = {
      receiver,
      need: known?.need,
      hasPicture: false,
      isFed,
      isResized: false,
      missedSince: Infinity,
    };
    this.feeds.set(receiver.id, feed);
    return feed;
  }

  private leave(id: string): void {
    this.feeds.get(id)?.receiver.lose(this);
    this.feeds.delete(id);
  }

  private repeating(send: () => void): void {
    const wasRepeating = this.isRepeating;
    this.isRepeating = true;
    try {
      send();
    } finally {
      this.isRepeating = wasRepeating;
    }
  }

  private watchFeeds(): void {
    let oldest = Infinity;
    for (const { isFed, missedSince } of this.feeds.values()) {
      if (isFed) oldest = Math.min(oldest, missedSince);
    }
    this.isWatchingFeeds = oldest < Infinity;
    this.feedAlarm.setAt(oldest + UNFED_AFTER);
  }

  private dropUnfedNeeds(): void {
    const now = this.clock.now();
    for (const feed of this.feeds.values()) {
      if (feed.receiver.isClosed) feed.missedSince = Infinity;
      feed.isFed &&= feed.missedSince + UNFED_AFTER > now;
    }
    this.learn();
    this.watchFeeds();
  }
}
