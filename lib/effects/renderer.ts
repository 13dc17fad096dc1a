import type { Clock } from '../base/clock';
import { Signal } from '../base/signal';
import { Ticker } from '../base/ticker';
import type { Update } from '../frame/update';
import { resizePicture, roundPicture, type Picture } from './picture';
import type { Source, Transition } from './transition';

/** Asks a transition for pictures at the frame rate, and rests while nothing in it moves. */
export class Renderer {
  readonly updates = new Signal<Update>();
  /** What was last sent, until a release. */
  shown: Picture | undefined;
  private ticker: Ticker;

  constructor(
    private readonly transition: Transition,
    private readonly clock: Clock,
    private fps: number,
    /** Decides what becomes of a picture. It gets none if there is nothing new. */
    private readonly present: (picture: Picture | undefined) => void,
  ) {
    this.ticker = new Ticker(clock, 1000 / fps, () => this.tick());
  }

  get running(): boolean {
    return this.ticker.running;
  }

  start(): void {
    this.ticker.start();
  }

  stop(): void {
    this.ticker.stop();
  }

  /** Draws now, and goes on at this rate if something moves. At 0 it does not. */
  draw(fps: number): void {
    const picture = this.transition.picture();
    if (fps > 0 && fps !== this.fps) {
      this.stop();
      this.fps = fps;
      this.ticker = new Ticker(this.clock, 1000 / fps, () => this.tick());
    }
    if (this.transition.moving && fps > 0) this.start();
    else this.stop();
    this.present(picture);
  }

  /** For a source that has a new picture in its own time. */
  wakeFor(source: Source): void {
    if (this.running || !this.transition.shows(source)) return;
    this.start();
    this.tick();
  }

  resize(count: number): void {
    this.transition.resize(count);
    this.shown &&= resizePicture(this.shown, count);
  }

  send(picture: Picture): void {
    this.shown = picture;
    this.updates.emit({ kind: 'frame', frame: roundPicture(picture) });
  }

  release(): void {
    this.shown = undefined;
    this.updates.emit({ kind: 'release' });
  }

  private tick(): void {
    const wasMoving = this.transition.moving;
    const picture = this.transition.picture();
    const isNew = picture !== undefined && picture !== this.shown;
    // After a script's frame the ticker runs once more, which is what keeps a flood to the rate.
    if (!this.transition.moving && (wasMoving || !isNew)) this.stop();
    this.present(isNew ? picture : undefined);
  }
}
