import type { Depth } from '../frame/frame';

/** A 16-bit table is half a megabyte and takes milliseconds to make, so nodes share the last few. */
const MOST_TABLES = 12;
const tables = new Map<string, Float64Array>();

/** For each input value, the light that it stands for, from 0 to 1. To be read only. */
export function curveTable(exponent: number, depth: Depth): Float64Array {
  const key = `${exponent}/${depth}`;
  const known = tables.get(key);
  if (known) return known;
  const full = 2 ** depth - 1;
  const table = new Float64Array(full + 1);
  for (let value = 0; value <= full; value++) table[value] = (value / full) ** exponent;
  if (tables.size >= MOST_TABLES) tables.clear();
  tables.set(key, table);
  return table;
}
