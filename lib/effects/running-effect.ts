import type { Clock } from '../base/clock';
import { InputError } from '../base/errors';
import type { Signal } from '../base/signal';
import { frameOf, type Frame } from '../frame/frame';
import type { Layout } from '../layout/layout';
import type { MusicFeed } from '../music/music';

/** Arguments as they came in a message or from the dialog, not yet checked. */
export type RawArgs = Readonly<Record<string, unknown>>;

export interface StartOptions {
  readonly layout: Layout;
  readonly clock: Clock;
  readonly args: RawArgs;
  /** The strip's true length is unknown, so an effect of one colour should give fill frames. */
  readonly fill?: boolean;
  /** It keeps step with other hosts by the wall clock, and so does not begin at its beginning. */
  readonly inStep?: boolean;
  /** A preview has none, and gets the built-in rhythm. */
  readonly feed?: MusicFeed;
  /** It is to show so many cycles, and no more. */
  readonly count?: number;
}

/** Anything that can be played: a built-in effect, a script, an image, a colour or a stream. */
export interface Playable {
  readonly name: string;
  /** The argument that a number in `msg.payload` sets. */
  readonly fed?: string;
  /** That argument is a text, so a plain text sets it too. */
  readonly takesText?: boolean;
  /** It starts again whenever it is named, as a timer does. */
  readonly runsOnce?: boolean;
  /** "next" and "previous" stop at it. */
  readonly browsable?: boolean;
  /** Whether it draws the music and rests without it, or is only dimmed between the beats. */
  readonly withMusic?: 'draws' | 'pulses';
  /** Whether it repeats with these arguments, so that it can be counted. */
  hasCycle?(args: RawArgs): boolean;
  /** Throws what `start` would for these arguments. */
  check?(args: RawArgs): void;
  /** Throws an InputError for arguments that it does not accept. */
  start(options: StartOptions): RunningEffect;
}

/** Thrown for an effect that this host does not allow. Its `cause` is short enough for a status. */
export class ForbiddenError extends InputError {}

/** An effect with its arguments. */
export interface Preset {
  readonly effect: Playable;
  readonly args: RawArgs;
}

/** An effect under way. Its signals never fire during `start`, nor after `stop`. */
export interface RunningEffect {
  /** True while the picture moves with the clock, so that it must be asked for at every tick. */
  readonly animated: boolean;
  /** Milliseconds for one cycle, if it has one. */
  readonly cycleLength?: number;
  /** Milliseconds until its count is up, if it has one. */
  readonly timeLeft?: number;
  /** Fires when an effect that is not `animated` has a new frame. */
  readonly changed?: Signal;
  /** Fires when it has finished by itself. `frame` still gives its last picture. */
  readonly ended?: Signal;
  /** Fires when it broke and has stopped. */
  readonly failed?: Signal<Error>;

  /** The newest picture: the same object until it changes, undefined before the first. */
  frame(): Frame | undefined;
  /** A run that goes on from this moment, gliding to its arguments over so many milliseconds. */
  carryOn?(options: StartOptions, glide: number): RunningEffect;
  /** Whether a glide leads to these arguments without a jump. */
  glidesTo?(args: RawArgs): boolean;
  pause?(): void;
  resume?(): void;
  /** Frees all that it holds, and may be called again. */
  stop?(): void;
}

/** Throws if the effect does not take the arguments. */
export function withArgs({ effect, args }: Preset, more?: RawArgs): Preset {
  const preset = { effect, args: { ...args, ...more } };
  effect.check?.(preset.args);
  return preset;
}

export function checkCountable({ effect, args }: Preset): void {
  if (effect.hasCycle?.(args)) return;
  throw new InputError(
    `${effect.name} does not repeat, so it cannot be counted. That takes an effect with a speed above 0, such as "flash".`,
  );
}

/** A picture that is drawn once for each layout. */
export function stillPreset(name: string, draw: (options: StartOptions) => Frame): Preset {
  const start = (options: StartOptions): RunningEffect => {
    const frame = draw(options);
    return { animated: false, frame: () => frame };
  };
  return { effect: { name, start }, args: {} };
}

export function blackFrame({ layout, fill }: Pick<StartOptions, 'layout' | 'fill'>): Frame {
  return frameOf(Buffer.alloc(fill ? 3 : layout.areas.length * 3), 3, fill);
}
