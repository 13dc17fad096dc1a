import type { Music } from '../music/music';
import { flag, number, type Argument, type Arguments, type ValuesOf } from './arguments';
import type { Geometry } from './drawing/geometry';

/** All that a picture may depend on, beside what a `Simulation` keeps. */
export interface Moment {
  /** How many periods have passed, at the chosen speed: from 0 if a command started it, else huge. */
  readonly cycles: number;
  /** Seconds since the effect started, without pauses. */
  readonly elapsed: number;
  /** Milliseconds since 1970. */
  readonly wallTime: number;
  /** The argument named by `fed`, on its way to the newest number. */
  readonly value: number;
  /** Silent, unless the effect `needsMusic`. */
  readonly music: Music;
}

/** Writes R,G,B of every LED: the bytes that it is given are not cleared. */
export type Draw = (pixels: Uint8Array, moment: Moment) => void;

/** A simulation takes this many steps in each period, whatever the frame rate. */
export const STEPS = 60;

/** An effect that keeps state. Only `step` may change it, so any frame rate looks the same. */
export interface Simulation {
  /** `random` gives numbers from 0 up to 1, the same ones for the same step on every host. */
  readonly step: (random: () => number) => void;
  readonly draw: Draw;
}

/** The headings of the dialog's picker and of the gallery, in their order. */
export const GROUPS = {
  colors: 'Colours',
  calm: 'Calm',
  nature: 'Fire and weather',
  running: 'Running lights',
  party: 'Party',
  signals: 'Signals and tools',
  music: 'Music',
} as const;

export type Group = keyof typeof GROUPS;

/** A built-in effect. The dialog's form, the checks and the manual's tables are made from this. */
export interface Declaration<Args extends Arguments = Arguments, State = unknown> {
  readonly name: string;
  readonly summary: string;
  /** Where it is listed. Without one: under music if it `needsMusic`, otherwise under signals. */
  readonly group?: Group;
  readonly args: Args;
  /** Seconds for one cycle. An effect that has a period gets the argument `speed`. */
  readonly period?: number;
  /** It runs one way, and so gets the argument `reverse`. */
  readonly reversible?: boolean;
  /** All LEDs show the same colour. */
  readonly uniform?: boolean;
  /** It draws `moment.music`, and rests while there is none. */
  readonly needsMusic?: boolean;
  /** The argument that `msg.payload` sets: a text, or a number that takes the argument `glide`'s seconds. */
  readonly fed?: string;
  /** It starts again whenever it is named, as a timer does. */
  readonly runsOnce?: boolean;
  /** For a period that depends on what is shown: its seconds, or 0 while the picture stands still. */
  periodOn?(geometry: Geometry, args: ValuesOf<Args>): number;
  /** Whether it goes on from where it is when its arguments change. Without this, it always does. */
  goesOn?(before: ValuesOf<Args>, after: ValuesOf<Args>): boolean;
  /** For an effect that moves without a period: the seconds after which it stands still. */
  movesFor?(args: ValuesOf<Args>): number;
  /** For previews of an effect that takes minutes or waits for numbers: a tour from 0 to 1. */
  tour?(part: number, args: ValuesOf<Args>): Partial<Moment>;
  /** What a simulation begins with, as plain data. It outlives changes of the arguments. */
  state?(geometry: Geometry): State;
  /** Does what need not be done for every frame. It runs again whenever an argument moves. */
  prepare(geometry: Geometry, args: ValuesOf<Args>, state: State): Draw | Simulation;
}

const SPEED = number(1, { min: 0, max: 100, usual: 5, unit: '×' }, 'How fast; 0 holds it still');
const REVERSE = flag(false, 'Run the other way');

export function defineEffect<Args extends Arguments, State>(
  effect: Declaration<Args, State>,
): Declaration {
  const args: Record<string, Argument> = { ...effect.args };
  if (effect.period !== undefined) args.speed = SPEED;
  if (effect.reversible) args.reverse = REVERSE;
  return { ...effect, args };
}

export function groupOf({ group, needsMusic }: Declaration): Group {
  return group ?? (needsMusic ? 'music' : 'signals');
}
