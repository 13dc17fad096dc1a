import { normalizeName } from '../base/names';

const LONGEST_COMPARED = 64;

/** The names that were most likely meant, best first. */
export function nearestNames(wanted: string, names: readonly string[], count = 3): string[] {
  const typed = normalizeName(wanted).slice(0, LONGEST_COMPARED);
  const score = (name: string): number => {
    const candidate = normalizeName(name);
    const contained = candidate.includes(typed);
    return (
      editDistance(typed, candidate) / Math.max(typed.length, candidate.length) - Number(contained)
    );
  };
  return names
    .map((name) => ({ name, score: score(name) }))
    .sort((one, other) => one.score - other.score)
    .slice(0, count)
    .map(({ name }) => name);
}

function editDistance(one: string, other: string): number {
  let above = Array.from({ length: other.length + 1 }, (_, column) => column);
  for (let row = 0; row < one.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < other.length; column++) {
      const swap = above[column] + Number(one[row] !== other[column]);
      current.push(Math.min(swap, above[column + 1] + 1, current[column] + 1));
    }
    above = current;
  }
  return above[other.length];
}
