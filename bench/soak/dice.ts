import { createHash } from 'node:crypto';

/** Randomness that repeats for a seed. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: string) {}

  bytes(length: number): Buffer {
    return createHash('shake128', { outputLength: length })
      .update(`${this.seed} ${this.throws++}`)
      .digest();
  }

  /** A whole number; both ends can come up. */
  between(lowest: number, highest: number): number {
    return lowest + (this.bytes(6).readUIntBE(0, 6) % (highest - lowest + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.flatMap(() => rest.splice(this.between(0, rest.length - 1), 1));
  }
}
