import type { Arguments, ValuesOf } from './arguments';
import type { Declaration } from './declaration';

/** A number on its way from one value to another, in any one unit of time. */
export class Glide {
  constructor(
    readonly to: number,
    readonly from = to,
    readonly endsAt = -Infinity,
    private readonly length = 0,
  ) {}

  at(time: number): number {
    if (time >= this.endsAt) return this.to;
    return this.to + (this.from - this.to) * Math.min((this.endsAt - time) / this.length, 1);
  }

  /** Goes on from where it is. A target that is only repeated does not hold it up. */
  toward(to: number, time: number, length: number): Glide {
    if (to === this.to && this.endsAt <= time + length) return this;
    return new Glide(to, this.at(time), time + length, length);
  }
}

/** An effect's arguments, whose numbers and colours glide from what they were. In seconds. */
export class GlidingArguments {
  readonly endsAt: number;
  /** One for a number, and one for each channel of a colour. */
  private readonly glides = new Map<string, Glide[]>();

  constructor(
    private readonly effect: Declaration,
    readonly target: ValuesOf<Arguments>,
    before: GlidingArguments | undefined,
    time: number,
    length: number,
  ) {
    for (const [name, value] of Object.entries(target)) {
      if (typeof value !== 'number') continue;
      const isColor = effect.args[name].type === 'color';
      const parts = isColor ? [value >> 16, (value >> 8) & 255, value & 255] : [value];
      const least = name === effect.fed ? Number(target.glide) : 0;
      const glides = parts.map((part, index) => {
        const old = before?.glides.get(name)?.[index] ?? new Glide(part);
        return old.to === part ? old : old.toward(part, time, Math.max(length, least));
      });
      this.glides.set(name, glides);
    }
    this.endsAt = Math.max(...[...this.glides.values()].flat().map(({ endsAt }) => endsAt));
  }

  /** `target` itself, once all have arrived. */
  at(time: number): ValuesOf<Arguments> {
    if (time >= this.endsAt) return this.target;
    const values = { ...this.target };
    for (const [name, glides] of this.glides) {
      const argument = this.effect.args[name];
      const parts = glides.map((glide) => glide.at(time));
      const isWhole = argument.type !== 'number' || argument.whole;
      values[name] = isWhole
        ? parts.reduce((all, one) => all * 256 + Math.round(one), 0)
        : parts[0];
    }
    return values;
  }
}
