import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { InputError } from '../base/errors';
import { Signal } from '../base/signal';
import type { Edit, Update } from '../frame/update';
import type { Origin, Receiver } from '../source/receiver';
import type { Canvas } from './canvas';
import { type Content, contentOf, edited, pixelCountOf } from './content';
import { Placement } from './placement';
import type { LayerSettings } from './settings';
import { Settling } from './settling';
import { SourceFit } from './source-fit';
import { SourceRhythm } from './source-rhythm';
import type { StripSize } from './strip-size';

/** What a layer needs of its stage. */
export interface LayerHost {
  readonly size: StripSize;
  /** It has something new to show, or nothing any more. */
  layerChanged(layer: Layer): void;
  /** It looks different, but keeps its place among the layers. */
  layerRedrawn(): void;
}

/** One output node's share of a strip. */
export class Layer {
  /** Each kind of warning is given once. */
  readonly warned = new Signal<string>();
  readonly rhythm = new SourceRhythm();
  private given: Content | undefined;
  private readonly placement: Placement;
  private readonly settling: Settling;
  private readonly fit: SourceFit | undefined;
  private readonly holdAlarm: Alarm;
  private readonly warningsGiven = new Set<string>();

  constructor(
    readonly settings: LayerSettings,
    private readonly host: LayerHost,
    private readonly clock: Clock,
    private readonly receiver?: Receiver,
  ) {
    const redraw = (): void => host.layerRedrawn();
    const warn = (kind: string, text: string): void => this.warnOnce(kind, text);
    this.placement = new Placement(settings);
    this.settling = new Settling(clock, redraw);
    this.holdAlarm = new Alarm(clock, () => this.release());
    if (!receiver) return;
    receiver.takesPart = Boolean(settings.from);
    receiver.sourceLost.subscribe(() => this.release());
    this.fit = new SourceFit(receiver, this.placement, host.size, { clock, redraw, warn });
  }

  /** Undefined while the layer is released. */
  get content(): Content | undefined {
    return this.given && this.settling.shown(this.given);
  }

  /** Its picture is of the wrong length, and the right one is on its way. */
  get isWaiting(): boolean {
    return this.fit?.isWaiting ?? false;
  }

  /** `info` is msg.frame. Throws an InputError, and changes nothing, if the update cannot be shown. */
  apply(update: Update, info?: unknown): void {
    const origin = this.receiver ? this.receiver.meet(update, info) : {};
    if (!origin) return;
    if (update.kind === 'release') this.release();
    else if (update.kind === 'frame') this.show(contentOf(update.frame), origin);
    else this.show(this.withEdit(update.edit), origin);
  }

  release(): void {
    if (!this.given) return;
    this.given = undefined;
    this.holdAlarm.clear();
    this.settling.stop();
    this.fit?.follow(undefined);
    this.host.layerChanged(this);
  }

  /** What is known of the strip's shape has changed. */
  refit(): void {
    this.fit?.tellNeed();
  }

  paintOnto(canvas: Canvas, ledCount: number): void {
    const { content } = this;
    if (!content) return;
    this.checkLength(content, ledCount);
    this.placement.paint(canvas, content, ledCount);
  }

  warnOnce(kind: string, text: string): void {
    if (this.warningsGiven.has(kind)) return;
    this.warningsGiven.add(kind);
    this.warned.emit(text);
  }

  private show(content: Content, origin: Origin): void {
    const { start, count, hold } = this.settings;
    // A colour with no count says nothing of the strip's length.
    const ownReach = content.background ? 0 : this.placement.reachOf(pixelCountOf(content));
    this.host.size.admit(this, {
      reach: count === Infinity ? ownReach : start + count,
      channels: content.channels,
      basis: count < Infinity ? 'setting' : basisOf(origin),
    });

    const now = this.clock.now();
    if (!origin.isRedraw) this.rhythm.beat(now);
    this.settling.follow(this.given, content, origin.isRedraw ? undefined : this.rhythm);
    this.given = content;
    this.fit?.follow(origin);
    if (origin.isRedraw) {
      this.host.layerRedrawn();
      return;
    }
    this.holdAlarm.setAt(now + hold);
    this.host.layerChanged(this);
  }

  private checkLength(content: Content, ledCount: number): void {
    const { start, from, mirror } = this.settings;
    const length = this.placement.pictureLengthOn(ledCount);
    const pixelCount = pixelCountOf(content);
    const origin = this.receiver?.origin;
    const mayBeLonger =
      from !== undefined ||
      mirror === true ||
      origin?.leds !== undefined ||
      origin?.source?.isShared;
    if (length === 0) {
      this.warnOnce('range', `The range starts at LED ${start}, but the strip has ${ledCount}.`);
    } else if (pixelCount > length ? !mayBeLonger : pixelCount < length && !content.background) {
      const remedy = pixelCount > length ? 'cut' : 'padded with black';
      this.warnOnce('length', `A frame of ${pixelCount} LEDs came for ${length}; it is ${remedy}.`);
    }
  }

  private withEdit(edit: Edit): Content {
    const length = this.placement.pictureLengthOn(this.host.size.knownLedCount ?? Infinity);
    const last = edit.start + edit.count - 1;
    if (edit.start >= length) {
      throw new InputError(`LED ${edit.start} is not among this node's ${length}, counted from 0.`);
    }
    return edited(this.given, last < length ? edit : { ...edit, count: length - edit.start });
  }
}

function basisOf({ source, leds }: Origin): 'guess' | 'setting' | 'frame' {
  if (leds !== undefined) return 'guess';
  return source ? 'setting' : 'frame';
}
