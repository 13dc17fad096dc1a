import { Signal } from '../base/signal';
import { frameOf, type Frame } from '../frame/frame';
import { stripLayout } from '../layout/layout';
import { Animation } from './animation';
import { readArguments } from './arguments';
import type { Declaration, Moment } from './declaration';
import type { Playable, RawArgs, RunningEffect, StartOptions } from './running-effect';

const ONE_LED = stripLayout(1);

export function builtInEffect(effect: Declaration): Playable {
  return {
    name: effect.name,
    fed: effect.fed,
    check: (args) => void readArguments(effect.name, effect.args, args),
    start: (options) => new BuiltInRun(effect, options),
  };
}

/** Draws when it is asked to, and so needs no timer of its own. */
class BuiltInRun implements RunningEffect {
  readonly changed = new Signal();
  readonly ended = new Signal();
  readonly failed = new Signal<Error>();
  private readonly animation: Animation;
  private readonly fill: boolean;
  private readonly bytes: number;
  private stillFrame: Frame | undefined;

  constructor(
    private readonly effect: Declaration,
    private readonly options: StartOptions,
    before?: Moment,
  ) {
    this.fill = options.fill === true && effect.uniform === true;
    const layout = this.fill ? ONE_LED : options.layout;
    this.bytes = layout.areas.length * 3;
    this.animation = new Animation(effect, layout, options.args, options.clock, before);
    if (this.animation.isStillAt(this.animation.moment)) this.frame();
  }

  get animated(): boolean {
    return this.stillFrame === undefined;
  }

  frame(): Frame {
    if (this.stillFrame) return this.stillFrame;
    const { moment } = this.animation;
    const pixels = Buffer.allocUnsafe(this.bytes);
    this.animation.draw(pixels, moment);
    const frame = frameOf(pixels, 3, this.fill);
    if (this.animation.isStillAt(moment)) this.stillFrame = frame;
    return frame;
  }

  withArgs(args: RawArgs): RunningEffect {
    return new BuiltInRun(this.effect, { ...this.options, args }, this.animation.moment);
  }

  pause(): void {
    this.animation.pause();
  }

  resume(): void {
    this.animation.resume();
  }

  stop(): void {
    // It holds nothing that needs freeing.
  }
}
