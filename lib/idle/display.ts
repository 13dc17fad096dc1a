import type { Clock } from '../base/clock';
import { Ticker } from '../base/ticker';
import { BLACK } from '../color/color';
import type { Frame } from '../frame/frame';
import { fillFrame } from '../frame/pixels';
import type { Update } from '../frame/update';
import { Crossfade } from './crossfade';

/** Something to show. */
export interface Scene {
  frame(): Frame;
  /** True while it must be asked for a new frame at every tick. */
  isMoving(): boolean;
  /** Once it is reached, the device is released. */
  readonly releases?: boolean;
}

interface Fade {
  readonly blend: Crossfade;
  readonly start: number;
  readonly duration: number;
}

/** Knows what the strip shows, and fades from that. It ticks only while something moves. */
export class Display {
  private showing: Frame | 'unknown' | 'released' = 'unknown';
  private scene: Scene | undefined;
  private fade: Fade | undefined;
  private readonly ticker: Ticker;

  constructor(
    private readonly clock: Clock,
    fps: number,
    private readonly send: (update: Update) => void,
  ) {
    this.ticker = new Ticker(clock, 1000 / fps, () => this.draw());
  }

  get isFading(): boolean {
    return this.fade !== undefined;
  }

  show(scene: Scene, duration: number): void {
    const { showing } = this;
    this.scene = scene;
    if (duration === 0 || (showing === 'released' && scene.releases)) {
      this.fade = undefined;
      this.draw();
      return;
    }
    const blend = new Crossfade(typeof showing === 'object' ? showing : fillFrame(BLACK));
    this.fade = { blend, start: this.clock.now(), duration };
    this.ticker.start();
  }

  /** Sends what is showing once more. */
  repeat(): void {
    if (typeof this.showing === 'object') this.send({ kind: 'frame', frame: this.showing });
  }

  /** A frame goes to the strip by another way, and replaces whatever was under way here. */
  bypass(frame: Frame): void {
    this.stop();
    this.showing = frame;
  }

  stop(): void {
    this.ticker.stop();
    this.scene = this.fade = undefined;
  }

  private draw(): void {
    const { scene, fade } = this;
    if (!scene) return;
    const progress = fade ? (this.clock.now() - fade.start) / fade.duration : 1;
    if (fade && progress < 1) {
      this.emit(fade.blend.toward(scene.frame(), progress));
      return;
    }
    this.fade = undefined;
    if (scene.releases) this.release();
    else this.emit(scene.frame());
    if (scene.isMoving()) this.ticker.start();
    else this.ticker.stop();
  }

  private emit(frame: Frame): void {
    if (typeof this.showing === 'object' && isSame(this.showing, frame)) return;
    this.showing = frame;
    this.send({ kind: 'frame', frame });
  }

  private release(): void {
    if (this.showing === 'released') return;
    this.showing = 'released';
    this.send({ kind: 'release' });
  }
}

function isSame(one: Frame, other: Frame): boolean {
  const sameShape =
    one.channels === other.channels && one.depth === other.depth && one.fill === other.fill;
  return sameShape && one.data.equals(other.data);
}
