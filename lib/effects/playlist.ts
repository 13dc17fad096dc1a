import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { recogniseColor } from '../color/parse-color';
import type { EffectLibrary } from './library';
import type { Player } from './player';
import { mapEntries, TURN, type PlaylistEntry, type PlaylistSettings } from './playlist-entries';
import { checkCountable, withArgs, type Preset } from './running-effect';

/** An entry whose effect has been found and checked. */
export interface Turn extends Omit<PlaylistEntry, 'effect' | 'args'> {
  readonly preset: Preset;
}

/** Throws if any entry could not be played. */
export function turnsOf({ entries, ...each }: PlaylistSettings, library: EffectLibrary): Turn[] {
  return mapEntries(entries, ({ effect: name, args, count, ...own }) => {
    const color = library.find(name) ? undefined : recogniseColor(name);
    const effect = color ? library.forColor(count) : library.get(name);
    const preset = withArgs({ effect, args: color ? { color } : {} }, args);
    if (count) checkCountable(preset);
    const { duration = each.duration, transition = each.transition } = own;
    return { preset, count, duration, transition };
  });
}

/** Knows whose turn it is, and says when that is over. It goes by the player's time. */
export class Playlist {
  private order: readonly Turn[];
  private position = 0;
  private endsAt = Infinity;
  private failuresInARow = 0;
  private hasFailed = false;
  private readonly alarm: Alarm;
  private subscriptions: (() => void)[] = [];

  constructor(
    readonly turns: readonly Turn[],
    private readonly shuffle: boolean,
    private readonly player: Player,
    clock: Clock,
    onTurnOver: () => void,
  ) {
    this.order = this.newRound(undefined);
    this.alarm = new Alarm(clock, onTurnOver);
  }

  get current(): Turn {
    return this.order[this.position];
  }

  get running(): boolean {
    return this.subscriptions.length > 0;
  }

  /** As "2 of 5". */
  get progress(): string {
    return `${this.position + 1} of ${this.order.length}`;
  }

  step(direction: 'next' | 'previous'): void {
    const { length } = this.order;
    if (direction === 'next' && this.position === length - 1)
      this.order = this.newRound(this.current);
    this.position = (this.position + (direction === 'next' ? 1 : length - 1)) % length;
  }

  /** Call when the player has been given the current turn. One that did not start is passed over. */
  beginTurn(hasStarted: boolean): void {
    const { player } = this;
    if (!this.hasFailed) this.failuresInARow = 0;
    this.hasFailed = false;
    if (!this.running) {
      this.subscriptions = [
        player.statusChanged.subscribe(() => this.setAlarm()),
        player.failed.subscribe(() => {
          if (!player.base) this.skip();
        }),
      ];
    }
    const { count, duration = TURN.default } = this.current;
    const cycle = hasStarted ? player.base?.run.cycleLength : undefined;
    const length = count && cycle ? count * cycle : duration * 1000;
    this.endsAt = player.now() + Math.max(length, TURN.min * 1000);
    if (hasStarted) this.setAlarm();
    else this.skip();
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
    this.alarm.clear();
  }

  /** When all are broken each waits out its time, so that they do not fail in an endless rush. */
  private skip(): void {
    if (++this.failuresInARow < this.turns.length) this.endsAt = this.player.now();
    this.hasFailed = true;
    this.setAlarm();
  }

  private setAlarm(): void {
    if (this.player.paused) this.alarm.clear();
    else this.alarm.setAfter(Math.max(this.endsAt - this.player.now(), 0));
  }

  /** Shuffled, each plays once in a round, and none twice in a row. */
  private newRound(last: Turn | undefined): readonly Turn[] {
    if (!this.shuffle) return this.turns;
    const order = this.turns
      .map((turn) => ({ turn, lot: Math.random() }))
      .sort((one, other) => one.lot - other.lot)
      .map(({ turn }) => turn);
    return order[0] === last ? order.reverse() : order;
  }
}
