import type { Clock } from '../base/clock';
import type { Signal } from '../base/signal';
import type { Frame } from '../frame/frame';
import type { Layout } from '../layout/layout';

/** Arguments as they came in a message or from the dialog, not yet checked. */
export type RawArgs = Readonly<Record<string, unknown>>;

export interface StartOptions {
  readonly layout: Layout;
  readonly clock: Clock;
  readonly args: RawArgs;
  /** The strip's true length is unknown, so an effect of one colour should give fill frames. */
  readonly fill?: boolean;
}

/** Anything that can be played: a built-in effect, a script or an image. */
export interface Playable {
  readonly name: string;
  /** The argument that a number in `msg.payload` sets. */
  readonly fed?: string;
  /** Throws what `start` would for these arguments. */
  check?(args: RawArgs): void;
  /** Throws an InputError for arguments that it does not accept. */
  start(options: StartOptions): RunningEffect;
}

/** An effect under way. Its signals never fire during `start`, nor after `stop`. */
export interface RunningEffect {
  /** True while the picture moves with the clock, so that it must be asked for at every tick. */
  readonly animated: boolean;
  /** Fires when an effect that is not `animated` has a new frame. */
  readonly changed: Signal;
  /** Fires when it has finished by itself. `frame` still gives its last picture. */
  readonly ended: Signal;
  /** Fires when it broke and has stopped. */
  readonly failed: Signal<Error>;

  /** The newest picture, 8-bit RGB: the same object until it changes, undefined before the first. */
  frame(): Frame | undefined;
  /** A second run that carries on from here. An effect without this starts afresh instead. */
  withArgs?(args: RawArgs): RunningEffect;
  pause(): void;
  resume(): void;
  /** Frees all that it holds, and may be called again. `frame` still works, for the fade-out. */
  stop(): void;
}
