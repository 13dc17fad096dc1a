import {
  color,
  flag,
  number,
  readArgument,
  type Argument,
  type Arguments,
} from '../../../lib/effects/arguments';
import type { RawArgs } from '../../../lib/effects/running-effect';

const ANY_NUMBER = { min: -1e12, max: 1e12, usual: 0 };

/** A Hyperion effect declares no types, so its form is made from the values in its `.json` file. */
export function argumentsLike(stored: RawArgs): Arguments {
  return Object.fromEntries(
    Object.entries(stored).flatMap(([name, value]) => {
      const argument = argumentLike(name, value);
      return argument ? [[name, argument]] : [];
    }),
  );
}

/** Scripts take colours only as `[r, g, b]`. */
export function withColorsAsLists(declared: Arguments, args: RawArgs): RawArgs {
  const converted = (name: string, value: unknown): unknown => {
    if (!Object.hasOwn(declared, name) || declared[name].type !== 'color') return value;
    try {
      const packed = Number(readArgument(name, declared[name], value));
      return [packed >> 16, (packed >> 8) & 255, packed & 255];
    } catch {
      // Half-typed: the row says so, and until it is whole the stored colour holds.
      return undefined;
    }
  };
  return Object.fromEntries(
    Object.entries(args).map(([name, value]) => [name, converted(name, value)]),
  );
}

function argumentLike(name: string, value: unknown): Argument | undefined {
  if (typeof value === 'number') return number(value, ANY_NUMBER, '');
  if (typeof value === 'boolean') return flag(value, '');
  if (!/colou?r/i.test(name) || !isRgb(value)) return undefined;
  return color((value[0] << 16) | (value[1] << 8) | value[2], '');
}

function isRgb(value: unknown): value is number[] {
  const isByte = (item: unknown): boolean => typeof item === 'number' && (item & 255) === item;
  return Array.isArray(value) && value.length === 3 && value.every(isByte);
}
