import { kelvinToColor } from '../color/chromaticity';
import { channelsOf, type Color } from '../color/color';
import type { LightCommand } from '../color/light-command';
import { colorToHsv, hsvToColor } from '../color/models';
import type { RawArgs } from '../effects/running-effect';
import type { Frame } from '../frame/frame';

/** One colour, as it was given: white has no hue in RGB, yet HomeKit expects it to be remembered. */
export type Tint =
  | { readonly color: Color }
  | { readonly kelvin: number }
  | { readonly hue: number; readonly saturation: number };

export type Pattern =
  | { readonly kind: 'plain' }
  | { readonly kind: 'gradient'; readonly colors: readonly Color[] }
  | { readonly kind: 'pixels'; readonly frame: Frame }
  | { readonly kind: 'effect'; readonly name: string; readonly args: RawArgs };

/** Of the whole range. */
const SMALL_STEP = 0.1;

export const PLAIN: Pattern = { kind: 'plain' };

/** What the strip shows while idle. */
export interface Lamp {
  /** Shown by the plain pattern, and kept during the others. */
  readonly tint: Tint;
  /** The sun's white takes the tint's place. */
  readonly followsSun: boolean;
  readonly pattern: Pattern;
  /** From 0 to 1. */
  readonly brightness: number;
}

export type Power = 'on' | 'off' | 'toggle' | 'auto';

export interface Command extends Omit<LightCommand, 'on' | 'effect'> {
  readonly power?: Power;
  readonly pattern?: Pattern;
  /** The effect is a notification of so many cycles, and changes nothing. */
  readonly count?: number;
}

export function colorOfTint(tint: Tint): Color {
  if ('color' in tint) return tint.color;
  return 'kelvin' in tint ? kelvinToColor(tint.kelvin) : hsvToColor(tint.hue, tint.saturation);
}

/** The parts of a lamp that a command changes, given the tint that half a colour merges with. */
export function changesBy(command: Command, current: Tint): Partial<Lamp> {
  const tint = tintAfter(command, current);
  const pattern = command.pattern ?? (tint && PLAIN);
  // Zero switches off instead, so that the next "on" is not dark.
  const { brightness = 0 } = command;
  return {
    ...(tint && { tint, followsSun: false }),
    ...(pattern && { pattern }),
    ...(brightness > 0 && { brightness }),
  };
}

/** Whether one would hardly notice the change, as with an automation that follows the day. */
export function isSmallStep(from: Lamp, to: Lamp): boolean {
  const [before, after] = [from, to].map(({ tint }) => channelsOf(colorOfTint(tint)));
  return (
    from.pattern.kind === to.pattern.kind &&
    Math.abs(from.brightness - to.brightness) <= SMALL_STEP &&
    before.every((value, channel) => Math.abs(value - (after.at(channel) ?? 0)) <= 255 * SMALL_STEP)
  );
}

function tintAfter({ color, kelvin, hue, saturation }: Command, current: Tint): Tint | undefined {
  if (color) return { color };
  if (kelvin !== undefined) return { kelvin };
  if (hue === undefined && saturation === undefined) return undefined;
  const before = 'hue' in current ? current : colorToHsv(colorOfTint(current));
  return { hue: hue ?? before.hue, saturation: saturation ?? before.saturation };
}
