import type { Playable, RawArgs, RunningEffect } from './running-effect';

/** How many effects may wait for their turn to come back. Each may be a script in a worker. */
const DEEPEST = 4;

/** An effect with its arguments. */
export interface Programme {
  readonly effect: Playable;
  readonly args: RawArgs;
}

export interface Entry extends Programme {
  readonly run: RunningEffect;
  /** By `clock.now()`. Infinity for an effect without a duration. */
  endsAt: number;
  /** Milliseconds of the fade back to what lies below. */
  readonly fadeOut: number;
}

/** The effect that is seen, on top of those that it will return to. It stops what it drops. */
export class Playlist {
  /** Each ends sooner than the one before it. */
  private entries: Entry[] = [];

  get top(): Entry | undefined {
    return this.entries.at(-1);
  }

  get all(): readonly Entry[] {
    return this.entries;
  }

  /** Puts an entry on top, and drops those that would be over before it is. */
  add(entry: Entry): void {
    this.drop(({ endsAt }) => endsAt <= entry.endsAt);
    if (this.entries.length >= DEEPEST) this.drop((other) => other === this.entries[1]);
    this.entries.push(entry);
  }

  replace(old: Entry, entry: Entry): void {
    this.entries = this.entries.map((other) => (other === old ? entry : other));
    old.run.stop();
  }

  drop(matches: (entry: Entry) => boolean): void {
    const dropped = this.entries.filter(matches);
    this.entries = this.entries.filter((entry) => !dropped.includes(entry));
    for (const { run } of dropped) run.stop();
  }
}
