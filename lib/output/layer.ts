import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { InputError } from '../base/errors';
import { Signal } from '../base/signal';
import type { Channels } from '../frame/frame';
import type { Edit, Update } from '../frame/update';
import type { Canvas } from './canvas';
import { type Content, contentOf, edited, paintContent, pixelCountOf } from './content';
import type { LayerSettings } from './settings';
import { SourceRhythm } from './source-rhythm';

/** What a layer needs of its stage. */
export interface LayerHost {
  /** The strip's length, if the user or the device has given it. */
  knownLedCount(): number | undefined;
  /** Makes room for content that reaches this far, or throws if the device cannot take it. */
  admit(reach: number, channels: Channels): void;
  layerChanged(layer: Layer): void;
}

/** One output node's share of a strip. */
export class Layer {
  /** Each kind of warning is given once. */
  readonly warned = new Signal<string>();
  readonly rhythm = new SourceRhythm();
  private shown: Content | undefined;
  private readonly holdAlarm: Alarm;
  private readonly warningsGiven = new Set<string>();

  constructor(
    readonly settings: LayerSettings,
    private readonly host: LayerHost,
    private readonly clock: Clock,
  ) {
    this.holdAlarm = new Alarm(clock, () => this.release());
  }

  /** Undefined while the layer is released. */
  get content(): Content | undefined {
    return this.shown;
  }

  /** Throws an InputError, and changes nothing, if the update cannot be shown. */
  apply(update: Update): void {
    if (update.kind === 'release') this.release();
    else if (update.kind === 'frame') this.show(contentOf(update.frame));
    else this.show(this.withEdit(update.edit));
  }

  release(): void {
    if (!this.shown) return;
    this.shown = undefined;
    this.holdAlarm.clear();
    this.host.layerChanged(this);
  }

  paintOnto(canvas: Canvas, ledCount: number): void {
    const content = this.shown;
    if (!content) return;
    const { start } = this.settings;
    const length = this.lengthOn(ledCount);
    const pixelCount = pixelCountOf(content);
    if (length === 0) {
      this.warnOnce('range', `The range starts at LED ${start}, but the strip has ${ledCount}.`);
    } else if (pixelCount > length || (pixelCount < length && !content.background)) {
      const remedy = pixelCount > length ? 'cut' : 'padded with black';
      this.warnOnce('length', `A frame of ${pixelCount} LEDs came for ${length}; it is ${remedy}.`);
    }
    paintContent(canvas, content, start, start + length);
  }

  warnOnce(kind: string, text: string): void {
    if (this.warningsGiven.has(kind)) return;
    this.warningsGiven.add(kind);
    this.warned.emit(text);
  }

  private show(content: Content): void {
    const { start, count, hold } = this.settings;
    const length = count === Infinity && !content.background ? pixelCountOf(content) : count;
    // A colour with no count says nothing of the strip's length.
    this.host.admit(length === Infinity ? 0 : start + length, content.channels);

    const now = this.clock.now();
    this.shown = content;
    this.rhythm.beat(now);
    this.holdAlarm.setAt(now + hold);
    this.host.layerChanged(this);
  }

  private withEdit(edit: Edit): Content {
    const length = this.lengthOn(this.host.knownLedCount() ?? Infinity);
    const last = edit.start + edit.count - 1;
    if (edit.start >= length) {
      throw new InputError(`LED ${edit.start} is not among this node's ${length}, counted from 0.`);
    }
    return edited(this.shown, last < length ? edit : { ...edit, count: length - edit.start });
  }

  private lengthOn(ledCount: number): number {
    return Math.max(0, Math.min(this.settings.count, ledCount - this.settings.start));
  }
}
