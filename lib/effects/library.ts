import { InputError } from '../base/errors';
import { describe } from '../base/values';
import { builtInEffect } from './built-in-effect';
import { BUILT_IN } from './catalog';
import { looseName, nearestNames } from './nearest';
import type { Playable } from './running-effect';

/** Effects that can be asked for by their exact names. */
export interface Shelf {
  names(): string[];
  find(name: string): Playable | undefined;
}

export function shelfOf(effects: readonly Playable[]): Shelf {
  return {
    names: () => effects.map(({ name }) => name),
    find: (name) => effects.find((effect) => effect.name === name),
  };
}

export const BUILT_IN_SHELF = shelfOf(BUILT_IN.map(builtInEffect));

/** An exact name wins over a loose one, and then an earlier shelf over a later one. */
export function findEffect(wanted: string, shelves: readonly Shelf[]): Playable {
  const exact = (name: string | undefined): Playable | undefined =>
    shelves.reduce<Playable | undefined>(
      (found, shelf) => found ?? (name === undefined ? undefined : shelf.find(name)),
      undefined,
    );
  const asWritten = exact(wanted);
  if (asWritten) return asWritten;

  const names = shelves.flatMap((shelf) => shelf.names());
  const loose = exact(names.find((name) => looseName(name) === looseName(wanted)));
  if (loose) return loose;
  const nearest = nearestNames(wanted, names).join(', ');
  throw new InputError(
    `There is no effect ${describe(wanted)}. The nearest names are: ${nearest}.`,
  );
}

export function findBuiltIn(name: string): Playable {
  return findEffect(name, [BUILT_IN_SHELF]);
}
