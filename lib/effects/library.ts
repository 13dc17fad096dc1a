import { InputError } from '../base/errors';
import { normalizeName } from '../base/names';
import { describe } from '../base/values';
import { builtInEffect } from './built-in-effect';
import { BUILT_IN, givesWayToFolder } from './catalog';
import { nearestNames } from './nearest';
import type { Playable } from './running-effect';

/** Effects that can be asked for by their exact names. */
export interface EffectSet {
  names(): string[];
  find(name: string): Playable | undefined;
}

export function setOf(effects: readonly Playable[]): EffectSet {
  return {
    names: () => effects.map(({ name }) => name),
    find: (name) => effects.find((effect) => effect.name === name),
  };
}

const PLAYABLE = BUILT_IN.map(builtInEffect);
const BEFORE_FOLDER = setOf(PLAYABLE.filter(({ name }) => !givesWayToFolder(name)));
const AFTER_FOLDER = setOf(PLAYABLE.filter(({ name }) => givesWayToFolder(name)));

/** All that a node can play by name: the built-in effects, and the sets that it is given. */
export class EffectLibrary {
  private readonly sets: readonly EffectSet[];

  constructor(...more: EffectSet[]) {
    this.sets = [BEFORE_FOLDER, ...more, AFTER_FOLDER];
  }

  names(): string[] {
    return [...new Set([...BUILT_IN.map(({ name }) => name), ...this.namesByRank()])];
  }

  /** An exact name wins over a loose one, but for one that gives way; then the earlier set does. */
  find(wanted: string): Playable | undefined {
    const exact = this.findExactly(wanted);
    if (exact && exact !== AFTER_FOLDER.find(wanted)) return exact;
    const alike = this.namesByRank().find((name) => normalizeName(name) === normalizeName(wanted));
    return alike === undefined ? undefined : this.findExactly(alike);
  }

  get(wanted: string): Playable {
    const effect = this.find(wanted);
    if (effect) return effect;
    const nearest = nearestNames(wanted, this.names()).join(', ');
    throw new InputError(
      `There is no effect ${describe(wanted)}. The nearest names are: ${nearest}.`,
    );
  }

  /** What shows a colour. One that is counted blinks. */
  forColor(count: number | undefined): Playable {
    return this.get(count ? 'flash' : 'solid');
  }

  /** The effect after or before this one, going round at the ends. Music effects keep to their own. */
  neighbor(name: string, direction: 'next' | 'previous'): Playable {
    const names = direction === 'next' ? this.names() : this.names().reverse();
    const after = names.indexOf(name) + 1;
    const inTurn = [...names.slice(after), ...names.slice(0, after)];
    const drawsMusic = this.findExactly(name)?.withMusic === 'draws';
    const isAlike = (other: Playable | undefined): boolean =>
      other?.browsable === true && (other.withMusic === 'draws') === drawsMusic;
    return this.get(inTurn.find((other) => isAlike(this.findExactly(other))) ?? name);
  }

  private namesByRank(): string[] {
    return this.sets.flatMap((set) => set.names());
  }

  private findExactly(name: string): Playable | undefined {
    for (const set of this.sets) {
      const effect = set.find(name);
      if (effect) return effect;
    }
    return undefined;
  }
}
