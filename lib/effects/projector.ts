import type { Clock } from '../base/clock';
import { Signal } from '../base/signal';
import { Ticker } from '../base/ticker';
import { frameOf, type Frame } from '../frame/frame';
import type { RunningEffect } from './running-effect';

export type Picture = Pick<RunningEffect, 'animated' | 'frame'>;

interface Fade {
  readonly from: Picture;
  readonly length: number;
  /** Unset until the new picture has a frame: a script may take seconds to start. */
  startedAt?: number;
}

export function stillPicture(frame: Frame): Picture {
  return { animated: false, frame: () => frame };
}

/** Turns one picture at a time into frames: keeps the rate, cross-fades, and rests when it can. */
export class Projector {
  readonly frames = new Signal<Frame>();
  /** Fires when a picture is fully there, after any fade. */
  readonly arrived = new Signal();
  private readonly ticker: Ticker;
  private picture: Picture | undefined;
  private fade: Fade | undefined;
  private shown: Frame | undefined;
  private pausedAt: number | undefined;

  constructor(
    private readonly clock: Clock,
    fps: number,
    private readonly black: Frame,
  ) {
    this.ticker = new Ticker(clock, 1000 / fps, () => this.tick());
  }

  /** Fades to a picture over so many milliseconds. Its first frame leaves at once. */
  show(picture: Picture, length: number): void {
    // In mid-fade there is no one picture to go on from, so the mixture stands in for it.
    const from = (this.fade ? undefined : this.picture) ?? stillPicture(this.shown ?? this.black);
    this.fade = length > 0 ? { from, length } : undefined;
    this.picture = picture;
    this.project();
  }

  /** Puts in a picture that carries on from the present one, and keeps to the ticks. */
  replace(picture: Picture): void {
    this.picture = picture;
    if (!this.ticker.running) this.project();
  }

  /** The picture has a new frame. It leaves at once unless one has just left. */
  refresh(): void {
    if (this.ticker.running || this.pausedAt !== undefined) return;
    this.ticker.start();
    this.tick();
  }

  /** Sends the last frame again, unless the next is on its way. */
  repeat(): void {
    if (this.shown && !this.ticker.running) this.frames.emit(this.shown);
  }

  pause(): void {
    this.pausedAt ??= this.clock.now();
    this.ticker.stop();
  }

  resume(): void {
    if (this.pausedAt === undefined) return;
    if (this.fade?.startedAt !== undefined) this.fade.startedAt += this.clock.now() - this.pausedAt;
    this.pausedAt = undefined;
    this.project();
  }

  /** With `keep`, the last frame is taken to stay on the LEDs, and the next fade starts from it. */
  clear(keep: boolean): void {
    this.ticker.stop();
    this.picture = this.fade = this.pausedAt = undefined;
    if (!keep) this.shown = undefined;
  }

  private get moving(): boolean {
    const { picture, fade } = this;
    return (
      picture?.animated === true || fade?.startedAt !== undefined || fade?.from.animated === true
    );
  }

  private project(): void {
    if (this.pausedAt !== undefined) return;
    const frame = this.compose();
    if (this.moving) this.ticker.start();
    else this.ticker.stop();
    if (frame) this.send(frame);
  }

  private tick(): void {
    const wasMoving = this.moving;
    const frame = this.compose();
    const isNew = frame !== undefined && frame !== this.shown;
    // After a script's frame the ticker runs once more, which is what keeps a flood to the rate.
    if (!this.moving && (wasMoving || !isNew)) this.ticker.stop();
    if (isNew) this.send(frame);
  }

  private send(frame: Frame): void {
    this.shown = frame;
    this.frames.emit(frame);
    if (!this.fade) this.arrived.emit();
  }

  private compose(): Frame | undefined {
    const { fade } = this;
    const frame = this.picture?.frame();
    if (!fade) return frame;
    if (!frame) return fade.from.frame();
    const now = this.clock.now();
    const part = (now - (fade.startedAt ??= now)) / fade.length;
    if (part < 1) return dissolve(fade.from.frame() ?? this.black, frame, part);
    this.fade = undefined;
    return frame;
  }
}

/** Values are mixed before gamma, where equal steps look about equal. Either may be a fill frame. */
function dissolve({ data: from, fill }: Frame, target: Frame, part: number): Frame {
  const to = target.data;
  const mixed = Buffer.allocUnsafe(Math.max(from.length, to.length));
  for (let at = 0; at < mixed.length; at++) {
    const before = from[at % from.length];
    mixed[at] = before + (to[at % to.length] - before) * part + 0.5;
  }
  return frameOf(mixed, 3, fill && target.fill);
}
