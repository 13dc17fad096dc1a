import { InputError } from '../base/errors';
import { normalizeName } from '../base/names';
import { describe } from '../base/values';
import { builtInEffect } from './built-in-effect';
import { BUILT_IN } from './catalog';
import { nearestNames } from './nearest';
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
  const exact = findExactly(wanted, shelves);
  if (exact) return exact;

  const names = shelves.flatMap((shelf) => shelf.names());
  const alike = names.find((name) => normalizeName(name) === normalizeName(wanted));
  const loose = alike === undefined ? undefined : findExactly(alike, shelves);
  if (loose) return loose;
  const nearest = nearestNames(wanted, names).join(', ');
  throw new InputError(
    `There is no effect ${describe(wanted)}. The nearest names are: ${nearest}.`,
  );
}

export function findBuiltIn(name: string): Playable {
  return findEffect(name, [BUILT_IN_SHELF]);
}

function findExactly(name: string, shelves: readonly Shelf[]): Playable | undefined {
  for (const shelf of shelves) {
    const effect = shelf.find(name);
    if (effect) return effect;
  }
  return undefined;
}
