import { isDeepStrictEqual } from 'node:util';
import { allocateBytes } from '../base/bytes';
import { frameOf, type Frame } from '../frame/frame';
import { stripLayout } from '../layout/layout';
import { Animation } from './animation';
import { readArguments } from './arguments';
import type { Declaration } from './declaration';
import type { Playable, RawArgs, RunningEffect, StartOptions } from './running-effect';

const ONE_LED = stripLayout(1);

export function builtInEffect(effect: Declaration): Playable {
  // Not those that wait for a number or do a job, such as a sunrise.
  const isDecoration = !effect.fed && !effect.movesFor;
  return {
    name: effect.name,
    fed: effect.fed,
    takesText: effect.fed !== undefined && effect.args[effect.fed].type === 'text',
    runsOnce: effect.runsOnce,
    hasCycle: (args) =>
      Number(readArguments(effect.name, effect.args, args).speed) > 0 && !!effect.period,
    browsable: isDecoration,
    withMusic: effect.needsMusic ? 'draws' : isDecoration ? 'pulses' : undefined,
    check: (args) => void readArguments(effect.name, effect.args, args),
    start: (options) => new BuiltInRun(effect, options),
  };
}

/** Draws when it is asked to, and so needs no timer of its own. */
class BuiltInRun implements RunningEffect {
  private readonly animation: Animation;
  private readonly fill: boolean;
  private readonly bytes: number;
  private stillFrame: Frame | undefined;

  constructor(
    private readonly effect: Declaration,
    { args, clock, inStep = false, feed, count, ...options }: StartOptions,
    before?: Animation,
    glide?: number,
  ) {
    this.fill = options.fill === true && effect.uniform === true;
    const layout = this.fill ? ONE_LED : options.layout;
    this.bytes = layout.areas.length * 3;
    this.animation = new Animation(effect, layout, args, clock, {
      before,
      glide,
      inStep,
      feed,
      count,
    });
    if (this.animation.isStillAt(this.animation.moment)) this.frame();
  }

  get animated(): boolean {
    return this.stillFrame === undefined;
  }

  get cycleLength(): number | undefined {
    const seconds = this.animation.cycleLength;
    return seconds && seconds * 1000;
  }

  get timeLeft(): number | undefined {
    const seconds = this.animation.timeLeft;
    return seconds && seconds * 1000;
  }

  frame(): Frame {
    if (this.stillFrame) return this.stillFrame;
    const { moment } = this.animation;
    const pixels = allocateBytes(this.bytes);
    this.animation.draw(pixels, moment);
    const frame = frameOf(pixels, 3, this.fill);
    if (this.animation.isStillAt(moment)) this.stillFrame = frame;
    return frame;
  }

  carryOn(options: StartOptions, glide: number): RunningEffect {
    return new BuiltInRun(this.effect, options, this.animation, glide / 1000);
  }

  /** A still picture is better faded, which is done in more than 8 bits. */
  glidesTo(args: RawArgs): boolean {
    const { name, args: declared, fed } = this.effect;
    const moves = this.animated || fed !== undefined;
    return Object.entries(readArguments(name, declared, args)).every(
      ([key, value]) =>
        (moves && typeof value === 'number') ||
        isDeepStrictEqual(value, this.animation.args.target[key]),
    );
  }

  pause(): void {
    this.animation.pause();
  }

  resume(): void {
    this.animation.resume();
  }
}
