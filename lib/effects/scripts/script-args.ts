import { InputError } from '../../base/errors';
import { describe } from '../../base/values';
import type { RawArgs } from '../running-effect';

/** Counts each value as one, and each character of text. */
const MOST_CONTENT = 250_000;
const DEEPEST = 20;

/** Arguments as JSON. What is cyclic, huge or deep is refused before it costs any time. */
export function argsAsJson(args: RawArgs): string {
  let room = MOST_CONTENT;
  const spend = (amount: number): void => {
    room -= amount;
    if (room >= 0) return;
    throw new InputError(`The arguments hold more than ${MOST_CONTENT} values and characters.`);
  };

  const plain = (value: unknown, depth: number): unknown => {
    if (['function', 'symbol', 'bigint'].includes(typeof value)) {
      throw new InputError(`The arguments hold ${describe(value)}, but a script takes only JSON.`);
    }
    if (typeof value === 'string') spend(value.length);
    if (typeof value !== 'object' || value === null) return value;
    if (depth >= DEEPEST) {
      throw new InputError(`The arguments contain themselves, or nest more than ${DEEPEST} deep.`);
    }
    if (Array.isArray(value) || ArrayBuffer.isView(value)) {
      const list = value as Partial<ArrayLike<unknown>>;
      spend(list.length ?? 0);
      return Array.from({ length: list.length ?? 0 }, (_, index) => plain(list[index], depth + 1));
    }
    const entries = Object.entries(value).map(([key, item]): [string, unknown] => {
      spend(key.length + 1);
      return [key, plain(item, depth + 1)];
    });
    return Object.fromEntries(entries);
  };
  return JSON.stringify(plain(args, 0));
}
