// Ways to look into a value of unknown shape, which never throw and never read much.
import { isRecord } from '../base/values';

/** No sensor sends more properties or events at once; the rest of a huge message is not read. */
const MOST_ENTRIES = 256;
const LONGEST_NAME = 256;
const DEEPEST = 5;

/** Text of a bounded length; empty for anything else. */
export function textOf(value: unknown): string {
  return typeof value === 'string' ? value.slice(0, LONGEST_NAME) : '';
}

/** The value as an object, so that a path into a foreign payload needs no check at each step. */
export function recordOf(value: unknown): Readonly<Record<string, unknown>> {
  return isRecord(value) ? value : {};
}

export function entriesOf(value: unknown): [string, unknown][] {
  const record = recordOf(value);
  return Object.keys(record)
    .slice(0, MOST_ENTRIES)
    .map((key) => [key, record[key]]);
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value.slice(0, MOST_ENTRIES) : [];
}

export interface Leaf {
  /** The keys that lead to it, outermost first. */
  readonly path: readonly string[];
  readonly value: unknown;
}

/** The values in an object and in the objects that it holds, outermost first. */
export function leavesOf(value: unknown, isWanted: (key: string) => boolean): Leaf[] {
  const found: Leaf[] = [{ path: [], value }];
  // The list grows while it is walked.
  for (const { path, value: inner } of found) {
    if (path.length === DEEPEST || found.length > MOST_ENTRIES) break;
    for (const [key, item] of entriesOf(inner)) {
      if (!isRecord(item) || isWanted(key)) found.push({ path: [...path, key], value: item });
    }
  }
  return found.slice(1).filter((leaf) => !isRecord(leaf.value));
}
