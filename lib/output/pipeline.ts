import { type Frame, frameOf, STEP } from '../frame/frame';
import { Canvas } from './canvas';
import { reorderer } from './color-order';
import { dimToBudget, excessOver, takeBackExcess } from './current-limit';
import { ditherBitsAt, Ditherer, quantize } from './dither';
import type { Layer } from './layer';
import type { StripShape } from './link';
import type { StageSettings } from './settings';
import { Smoother } from './smoother';

interface Moment {
  readonly now: number;
  /** When the layers last changed. */
  readonly changedAt: number;
  /** The rate at which frames really leave. */
  readonly fps: number;
}

/** From layers to the bytes of one frame, for a strip of one shape. */
export class Pipeline {
  private readonly bytes: Canvas<Uint8Array>;
  private readonly levels: Canvas<Uint16Array>;
  private readonly smoother: Smoother | undefined;
  private readonly ditherer: Ditherer;
  private readonly reorder: ReturnType<typeof reorderer>;

  /** `showing` is what smoothing starts from, in place of black. */
  constructor(
    readonly shape: StripShape,
    private readonly settings: StageSettings,
    showing?: Frame,
  ) {
    const sampleCount = shape.ledCount * shape.channels;
    this.bytes = new Canvas(new Uint8Array(sampleCount), shape.channels);
    this.levels = new Canvas(new Uint16Array(sampleCount), shape.channels);
    if (showing) this.levels.paint(showing, 0, shape.ledCount);
    this.smoother = settings.smoothing === 0 ? undefined : new Smoother(this.levels.samples);
    this.ditherer = new Ditherer(shape);
    this.reorder = reorderer(settings.colorOrder, shape.channels);
  }

  /** The frame last rendered, in the strip's colour order. */
  get pixels(): Uint8Array {
    return this.bytes.samples;
  }

  /** The same from `renderLevels`. */
  get renderedLevels(): Uint16Array {
    return this.levels.samples;
  }

  /** What smoothing has reached, for the pipeline that follows when the strip's shape changes. */
  blendedAt(now: number): Frame | undefined {
    if (!this.smoother) return undefined;
    const levels = new Uint16Array(this.pixels.length);
    this.smoother.blendInto(levels, now);
    return frameOf(levels, this.shape.channels);
  }

  /** Renders layers, given bottom first. Answers whether the next frame would differ by itself. */
  render(layers: readonly Layer[], moment: Moment): boolean {
    const { now, fps } = moment;
    const { lightBudget, dither } = this.settings;
    const isDeep = layers.some((layer) => layer.content?.depth === 16);
    let isMoving = false;

    if (isDeep || this.smoother) {
      this.blendAndLimit(layers, moment); // 0 to 65535
      // A stream that is quick enough carries the dithering, and no frames are added for it.
      const streamBits = ditherBitsAt(Math.min(settlingRate(layers, now), fps));
      const bits = isDeep && dither ? streamBits || ditherBitsAt(fps) : 0;
      const isDithering = this.reduceToBytes(bits); // 0 to 255
      isMoving = (isDithering && streamBits === 0) || (this.smoother?.isBlending(now) ?? false);
    } else {
      this.mix(layers, this.bytes); // 0 to 255 throughout
      dimToBudget(this.pixels, lightBudget);
    }
    this.reorder(this.pixels);
    return isMoving;
  }

  /** As `render`, for a device that dithers by itself. */
  renderLevels(layers: readonly Layer[], moment: Moment): boolean {
    this.blendAndLimit(layers, moment);
    this.reorder(this.levels.samples);
    return this.smoother?.isBlending(moment.now) ?? false;
  }

  /** The layers as a new 8-bit frame in the strip's colour order, with no blend or dither. */
  still(layers: readonly Layer[]): Frame {
    const pixels = new Uint8Array(this.pixels.length);
    this.mix(layers, this.levels);
    quantize(this.levels.samples, pixels, 'nearest');
    dimToBudget(pixels, this.settings.lightBudget);
    this.reorder(pixels);
    return frameOf(pixels, this.shape.channels);
  }

  private blendAndLimit(layers: readonly Layer[], { now, changedAt }: Moment): void {
    const levels = this.levels.samples;
    this.mix(layers, this.levels);
    this.smoother?.aimAt(levels, changedAt, this.blendTime(layers, now));
    this.smoother?.blendInto(levels, now);
    dimToBudget(levels, this.settings.lightBudget * STEP);
  }

  private mix(layers: readonly Layer[], canvas: Canvas): void {
    canvas.samples.fill(0);
    for (const layer of layers) layer.paintOnto(canvas, this.shape.ledCount);
  }

  private blendTime(layers: readonly Layer[], now: number): number {
    const { smoothing } = this.settings;
    if (smoothing !== 'auto') return smoothing;
    return Math.max(...layers.map((layer) => layer.rhythm.intervalAt(now)));
  }

  /** Answers whether there was something to dither. */
  private reduceToBytes(ditherBits: number): boolean {
    const levels = this.levels.samples;
    const { lightBudget } = this.settings;
    if (ditherBits === 0) {
      quantize(levels, this.pixels, 'nearest');
      if (excessOver(this.pixels, lightBudget) > 0) quantize(levels, this.pixels, 'below');
      return false;
    }
    const isDithering = this.ditherer.dither(levels, this.pixels, ditherBits);
    takeBackExcess(this.pixels, levels, lightBudget);
    return isDithering;
  }
}

/** The frame rate of the slowest 16-bit layer; 0 if one is to be dithered at rest too. */
function settlingRate(layers: readonly Layer[], now: number): number {
  let rate = Infinity;
  for (const { content, rhythm } of layers) {
    if (content?.depth !== 16) continue;
    rate = Math.min(rate, content.settles ? 1000 / rhythm.intervalAt(now) : 0);
  }
  return rate;
}
