import { InputError } from '../base/errors';
import { describe } from '../base/values';
import { recogniseColor } from '../color/parse-color';
import { withArgs, type Playable, type Preset, type RawArgs } from './running-effect';

/** A number or a text from `msg.payload` for an effect to show. */
export interface Reading {
  /** As it was written. */
  readonly text: string;
  readonly number?: number;
}

/** Undefined if the effect does not show such a reading. */
export function argsFor({ fed, takesText }: Playable, reading: Reading): RawArgs | undefined {
  const value = takesText ? reading.text : reading.number;
  return fed && value !== undefined ? { [fed]: value } : undefined;
}

/** Throws for a text that is too long. */
export function fedWith(preset: Preset, reading: Reading): Preset {
  const args = argsFor(preset.effect, reading);
  return args ? withArgs(preset, args) : preset;
}

export function hasOwnText({ effect, args }: Preset): boolean {
  return effect.takesText === true && effect.fed !== undefined && effect.fed in args;
}

/** Only "#ff8000" or "orange". Other notations, such as "2700K" or "12, 5, 80", may be readings. */
export function isPlainColor(text: string): boolean {
  return /^(#[\da-fA-F]+|(?![a-f]+$)[a-z]+)$/.test(text) && recogniseColor(text) !== undefined;
}

export function nothingShows({ text, number }: Reading): InputError {
  return new InputError(
    number === undefined
      ? `${describe(text)} is for the effect "text", which is not playing.`
      : `${number} is a number, which only the effect "level" or "text" takes. Send an effect's name or "start".`,
  );
}
