import { type Frame, ledCountOf } from '../../lib/frame/frame';
import type { Update } from '../../lib/frame/update';
import { withExactPicture } from '../../lib/frame/exact-picture';
import type { IdleLight } from '../../lib/idle/idle-light';
import type { Layout } from '../../lib/layout/layout';
import { needFor } from '../../lib/source/need';
import type { Receiver } from '../../lib/source/receiver';
import type { Source } from '../../lib/source/source';
import type { Message, NodeContext, Send } from '../shared/define-node';

type MessageParts = ReturnType<Source['messageParts']>;

/** The lamp as the source of all frames that leave it, and as the strip of those that feed it. */
export class FrameRelay {
  private readonly source: Source;
  private readonly receiver: Receiver;

  constructor(
    { openSource, openReceiver }: NodeContext,
    private readonly light: IdleLight,
    private readonly ownLayout: Layout | undefined,
  ) {
    this.receiver = openReceiver();
    this.receiver.sourceLost.subscribe(() => light.release());
    this.source = openSource({
      layout: ownLayout,
      resize: (layout) => this.takeLayout(layout),
      repeat: () => light.showAgain(),
      // Its first message may wait for a slow context store.
      isStarting: () => true,
    });
    if (this.source.knownLayout) this.takeLayout(this.source.knownLayout);
  }

  /** For an update that the light sends. */
  partsOf(update: Update, isRepeat?: boolean): MessageParts {
    return this.source.messageParts(update, { isDrawnToFit: this.isDrawnToFit(update), isRepeat });
  }

  /** Hands the light a frame, and sends it on in its own message if the light lets it through. */
  pass(frame: Frame, message: Message, send: Send): void {
    const update = { kind: 'frame', frame } as const;
    const origin = this.receiver.meet(update, message.frame);
    // An old picture that comes again is no sign that anybody is watching.
    if (!origin || (origin.isRepeat && !(origin.isRedraw && this.light.isLive))) return;
    this.receiver.origin = origin;
    if (!this.light.frame(frame)) return;
    const parts = this.partsOf(withExactPicture(update, message.frame), origin.isRedraw);
    send(Object.assign(message, parts));
  }

  private takeLayout(layout: Layout): void {
    this.light.setLayout(layout);
    this.receiver.setNeed(needFor(layout));
  }

  private isDrawnToFit(update: Update): boolean {
    if (!this.light.isLive)
      return !this.ownLayout && this.light.followsLayout && this.source.fits(update);
    const { source: upstream, leds } = this.receiver.origin ?? {};
    if (update.kind !== 'frame' || leds !== ledCountOf(update.frame)) return false;
    // Otherwise it was drawn for a longer strip elsewhere, and no other will come.
    return this.source.fits(update) || leds !== upstream?.layout.areas.length;
  }
}
