import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { messageOf } from '../base/errors';
import { Signal, type Unsubscribe } from '../base/signal';
import type { Status } from '../base/status';
import { type Frame, frameOf } from '../frame/frame';
import type { Layout } from '../layout/layout';
import type { Receiver } from '../source/receiver';
import { Canvas } from './canvas';
import { Layer, type LayerHost } from './layer';
import type { Link, StripShape } from './link';
import { Pacer } from './pacer';
import { Pipeline } from './pipeline';
import { RateMeter } from './rate-meter';
import type { LayerSettings, StageSettings } from './settings';
import { StripSize } from './strip-size';
import { TEST_PATTERN_MILLISECONDS, testPattern } from './test-pattern';

/** Above every layer that a user can make. */
const TEST_LAYER = { start: 0, count: Infinity, priority: -1, hold: TEST_PATTERN_MILLISECONDS };

/** While Node-RED is busy starting, a device's first answer can be seconds late. */
const PATIENCE_FOR_LENGTH = 5000;

/** Stands between the output nodes and one device, and decides which frames leave when. */
export class OutputStage {
  readonly statusChanged = new Signal();
  /** Grows whenever the picture may have changed. */
  changes = 0;
  /** The layers that show something, bottom first. */
  private layers: Layer[] = [];
  private readonly openLayers = new Set<Layer>();
  /** Undefined until a frame has left, and again once the device is released. */
  private pipeline: Pipeline | undefined;
  private hasNews = false;
  private changedAt = 0;
  private isClosed = false;
  private readonly size: StripSize;
  private readonly pacer: Pacer;
  private readonly meter: RateMeter;
  private readonly alarm: Alarm;
  private readonly lengthAlarm: Alarm;
  private readonly host: LayerHost;
  private readonly testLayer: Layer;
  private readonly subscriptions: Unsubscribe[];

  constructor(
    private readonly link: Link,
    private readonly settings: StageSettings,
    private readonly clock: Clock,
  ) {
    this.size = new StripSize(link, settings);
    this.pacer = new Pacer(settings.fps);
    this.meter = new RateMeter(clock, () => this.statusChanged.emit());
    this.alarm = new Alarm(clock, () => this.sendWhenDue(clock.now()));
    this.lengthAlarm = new Alarm(clock, () => this.adviseOnLength());
    this.host = {
      size: this.size,
      layerChanged: (layer): void => this.restack(layer),
      layerRedrawn: (): void => this.announceNews(),
    };
    this.testLayer = this.addLayer(TEST_LAYER);
    this.subscriptions = [
      link.changed.subscribe(() => {
        for (const layer of this.openLayers) layer.refit();
        this.announceNews();
      }),
      link.statusChanged.subscribe(() => this.statusChanged.emit()),
    ];
  }

  get status(): Status {
    const { status } = this.link;
    const { fps } = this.meter;
    return status.level === 'active' && fps > 0
      ? { ...status, text: `${status.text}, ${fps} fps` }
      : status;
  }

  /** A layer takes part from its first frame until it is released. */
  addLayer(settings: LayerSettings, receiver?: Receiver): Layer {
    const layer = new Layer(settings, this.host, this.clock, receiver);
    this.openLayers.add(layer);
    return layer;
  }

  removeLayer(layer: Layer): void {
    this.openLayers.delete(layer);
    this.size.forget(layer);
    layer.release();
  }

  /** After a deploy: a length that only the layer's frames have told may now be shorter. */
  expectChange(layer: Layer): void {
    this.size.expectChange(layer);
  }

  /** What the layers add up to, as it would be sent; undefined if all are released. */
  picture(): Frame | undefined {
    if (this.layers.length === 0) return undefined;
    return new Pipeline(this.size.shape, this.settings).still(this.layers);
  }

  /** The same for a preview: as 16-bit RGB, before the current limit, and black if released. */
  view(ledCount = this.size.shape.ledCount): Frame {
    const canvas = new Canvas(new Uint16Array(3 * this.size.shape.ledCount), 3);
    for (const layer of this.fittingLayers()) layer.paintOnto(canvas, this.size.shape.ledCount);
    if (ledCount === this.size.shape.ledCount) return frameOf(canvas.samples);
    const view = new Canvas(new Uint16Array(3 * ledCount), 3);
    view.paint(frameOf(canvas.samples), 0, ledCount);
    return frameOf(view.samples);
  }

  /** The rows of a device that is a matrix. */
  get layout(): Layout | undefined {
    return this.size.rows;
  }

  /** Covers all layers for a while. */
  showTestPattern(): void {
    const frame = testPattern(...(this.link.strands ?? [this.size.shape.ledCount]));
    this.testLayer.apply({ kind: 'frame', frame });
    this.size.forget(this.testLayer);
  }

  /** Releases the device. Closing the link is its owner's task. */
  close(): void {
    this.isClosed = true;
    for (const unsubscribe of this.subscriptions) unsubscribe();
    for (const layer of this.layers) layer.release();
  }

  /** Among equal priorities the layer that changed last lies on top. */
  private restack(changed: Layer): void {
    if (this.layers.at(-1) === changed && changed.content) {
      this.announceNews();
      return;
    }
    const others = this.layers.filter((layer) => layer !== changed);
    if (changed.content && !this.isClosed) {
      const above = others.findIndex(
        ({ settings }) => settings.priority < changed.settings.priority,
      );
      others.splice(above === -1 ? others.length : above, 0, changed);
    }
    this.layers = others;
    if (others.length > 0) this.announceNews();
    else this.releaseDevice();
  }

  private releaseDevice(): void {
    this.changes++;
    this.alarm.clear();
    this.lengthAlarm.clear();
    this.pacer.rest();
    this.meter.stop();
    if (!this.pipeline) return;
    this.pipeline = undefined;
    this.link.release();
  }

  private announceNews(): void {
    this.hasNews = true;
    this.changes++;
    this.changedAt = this.clock.now();
    this.sendWhenDue(this.changedAt);
  }

  private sendWhenDue(now: number): void {
    if (this.isClosed || this.layers.length === 0 || !this.link.ready) return;
    if (now >= this.dueAt()) this.send(now);
    else this.alarm.setAt(this.dueAt());
  }

  private dueAt(): number {
    return this.hasNews ? this.pacer.freeAt : this.pacer.repeatAt;
  }

  private send(now: number): void {
    const layers = this.fittingLayers();
    const lit = this.pipeline?.shape;
    const pipeline = layers.length > 0 ? this.fittingPipeline(now) : undefined;
    if (!pipeline) return;
    // LEDs that an inferred length no longer reaches would keep their last colours.
    const isShrinking =
      lit?.channels === pipeline.shape.channels &&
      lit.ledCount > pipeline.shape.ledCount &&
      this.size.knownLedCount === undefined;
    const shape = isShrinking ? lit : pipeline.shape;
    const pace = this.link.paceFor(shape);
    const moment = { now, changedAt: this.changedAt, fps: this.pacer.refreshRate(pace) };
    const isDeep = this.link.takesLevels === true && this.settings.dither;
    const isMoving = isDeep
      ? pipeline.renderLevels(layers, moment)
      : pipeline.render(layers, moment);
    if (this.hasNews || isMoving) this.meter.count();
    this.hasNews = false;
    // Before sending, because a link may report a change from within `send`.
    this.pacer.sent(now, pace, isMoving);
    this.alarm.setAt(this.pacer.repeatAt);
    if (isDeep) this.link.sendLevels?.(padded(pipeline.renderedLevels, shape, Uint16Array), shape);
    else this.link.send(padded(pipeline.pixels, shape, Uint8Array), shape);
  }

  private fittingLayers(): Layer[] {
    return this.layers.every(isFitting) ? this.layers : this.layers.filter(isFitting);
  }

  private fittingPipeline(now: number): Pipeline | undefined {
    const { shape } = this.size;
    const current = this.pipeline?.shape;
    if (current?.ledCount === shape.ledCount && current.channels === shape.channels) {
      return this.pipeline;
    }
    try {
      // The device may have told its length after the frames were admitted.
      this.link.checkFits(shape);
    } catch (error) {
      this.warn('fit', messageOf(error));
      return undefined;
    }
    if (this.size.isAssumed) this.lengthAlarm.setAfter(PATIENCE_FOR_LENGTH);
    this.pipeline = new Pipeline(shape, this.settings, this.pipeline?.blendedAt(now));
    return this.pipeline;
  }

  private adviseOnLength(): void {
    if (!this.size.isAssumed) return;
    const advice = 'Enter the LED count in the device settings.';
    this.warn(
      'count',
      `The strip's length is unknown; taking ${this.size.shape.ledCount}. ${advice}`,
    );
  }

  private warn(kind: string, text: string): void {
    for (const layer of this.layers) layer.warnOnce(kind, text);
  }
}

function isFitting(layer: Layer): boolean {
  return !layer.isWaiting;
}

function padded<Samples extends Uint8Array | Uint16Array>(
  samples: Samples,
  { ledCount, channels }: StripShape,
  Kind: new (length: number) => Samples,
): Samples {
  if (samples.length === ledCount * channels) return samples;
  const longer = new Kind(ledCount * channels);
  longer.set(samples);
  return longer;
}
