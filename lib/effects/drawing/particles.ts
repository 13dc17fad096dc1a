import { chance } from './noise';

/** Spreads any number of particles evenly over their lives, and keeps each where it is as more come. */
const STAGGER = (Math.sqrt(5) - 1) / 2;

/** A number from 0 up to 1 for each trait, such as a place or a colour. It holds for one life. */
export type Traits = (trait: number) => number;

/**
 * Visits particles that live for about one cycle, from an `age` of 0 to 1, and then begin again with
 * new traits. They follow from the time alone, so they keep no state and are there from the start.
 * The first is born at 0 and keeps the pace of the cycles.
 */
export function eachParticle(
  count: number,
  cycles: number,
  visit: (age: number, traits: Traits, index: number) => void,
): void {
  let seed = 0;
  const traits: Traits = (trait) => chance(seed, trait);
  for (let index = 0; index < count; index++) {
    const pace = index === 0 ? 1 : 0.8 + 0.4 * chance(index, -1);
    const time = cycles * pace + index * STAGGER;
    const life = Math.floor(time);
    seed = Math.imul(life, 65_599) + index;
    visit(time - life, traits, index);
  }
}
