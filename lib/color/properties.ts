import { isBlank } from '../base/fields';
import { normalizeName } from '../base/names';

/** Real payloads have some dozens of keys, none long. */
const MOST_KEYS = 200;
const LONGEST_KEY = 40;

/** An object's properties by squeezed name, so `color_temp` and `colorTemp` are both `colortemp`. */
export class Properties {
  private readonly values = new Map<string, unknown>();

  /** Of two records with the same name in them, the later counts. */
  constructor(...records: Readonly<Record<string, unknown>>[]) {
    for (const record of records) this.add(record);
  }

  private add(record: Readonly<Record<string, unknown>>): void {
    for (const key of Object.keys(record).slice(0, MOST_KEYS)) {
      if (key.length > LONGEST_KEY || isBlank(record[key])) continue;
      this.values.set(normalizeName(key), record[key]);
    }
  }

  /** The value under the first of these names that has one. */
  get(...names: string[]): unknown {
    const name = names.find((candidate) => this.values.has(candidate));
    return name === undefined ? undefined : this.values.get(name);
  }

  /** The same as a squeezed word; empty if it is none. */
  word(...names: string[]): string {
    const value = this.get(...names);
    return typeof value === 'string' && value.length <= LONGEST_KEY ? normalizeName(value) : '';
  }

  has(...names: string[]): boolean {
    return this.get(...names) !== undefined;
  }

  get empty(): boolean {
    return this.values.size === 0;
  }
}
