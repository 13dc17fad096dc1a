import { InputError } from '../base/errors';
import type { Command, Timing } from './command';
import type { Player } from './player';
import type { Programme } from './playlist';
import type { Playable, RawArgs, RunningEffect } from './running-effect';

/** Unless a command says otherwise, a moving effect's new arguments fade in over these seconds. */
const ARGUMENT_FADE = 0.3;

export interface ControllerOptions {
  /** The effect and arguments of the dialog. */
  readonly own: Programme;
  /** Seconds of cross-fade for commands that give none. */
  readonly transition: number;
  /** Throws an InputError for a name that it does not know. */
  readonly find: (name: string) => Playable;
}

/** Works out which effect, arguments and times a command means, and has the player do it. */
export class Controller {
  /** What "start" plays: the last effect that was asked for without a duration. */
  private standing: Programme;
  private own: Programme;

  constructor(
    private readonly player: Player,
    private readonly options: ControllerOptions,
  ) {
    this.standing = this.own = checked(options.own);
  }

  /** A command that cannot be carried out throws an InputError and changes nothing. */
  handle(command: Command): void {
    const { player } = this;
    switch (command.kind) {
      case 'play':
        this.playNamed(command.name, command.args, command);
        break;
      case 'start':
        if (player.paused && !command.args && !command.duration) player.resume();
        else this.play(merged(this.standing, command.args), command);
        break;
      case 'image':
        player.play({ effect: command.image, args: {} }, durationOf(command), this.fadeOf(command));
        break;
      case 'adjust':
        this.adjust(command.args, command);
        break;
      case 'feed':
        this.feed(command.value);
        break;
      case 'stop':
        player.stop(this.fadeOf(command));
        break;
      case 'pause':
      case 'resume':
        player[command.kind]();
    }
  }

  private playNamed(name: string, args: RawArgs | undefined, timing: Timing): void {
    const { own } = this;
    const effect = this.options.find(name);
    const programme = merged(
      { effect, args: effect.name === own.effect.name ? own.args : {} },
      args,
    );
    const top = this.player.entries.at(-1);
    // An effect that has come to rest, such as yesterday's sunrise, starts again.
    const carriesOn = args !== undefined && top?.effect === effect && top.run.animated;
    this.play(programme, timing, carriesOn ? top.run : undefined);
  }

  private play(programme: Programme, timing: Timing, like?: RunningEffect): void {
    this.player.play(programme, durationOf(timing), this.fadeOf(timing, like), like);
    if (timing.duration === undefined) this.standing = programme;
  }

  private adjust(args: RawArgs, timing: Timing): void {
    const top = this.player.entries.at(-1);
    const programme = checked(merged(top ?? this.standing, args));
    if (timing.duration !== undefined) {
      this.play(programme, timing, top?.run);
      return;
    }
    if (top) this.player.adjust(top, programme.args, this.fadeOf(timing, top.run));
    const isStanding = !top || (top.endsAt === Infinity && top.effect === this.standing.effect);
    if (isStanding) this.standing = programme;
  }

  /** A sensor goes on sending while its bar is covered or stopped, so its newest number is kept. */
  private feed(value: number): void {
    const fed = (programme: Programme): Programme =>
      programme.effect.fed
        ? checked(merged(programme, { [programme.effect.fed]: value }))
        : programme;
    const bars = this.player.entries.filter(({ effect }) => effect.fed);
    if (bars.length === 0 && !this.standing.effect.fed && !this.own.effect.fed) {
      throw new InputError(
        `${value} is a number, which only the effect "level" takes. Send an effect's name or "start".`,
      );
    }
    this.standing = fed(this.standing);
    this.own = fed(this.own);
    for (const bar of bars) this.player.adjust(bar, fed(bar).args, 0);
  }

  private fadeOf({ transition }: Timing, adjusted?: RunningEffect): number {
    const least = adjusted?.animated ? ARGUMENT_FADE : 0;
    return 1000 * (transition ?? Math.max(this.options.transition, least));
  }
}

function durationOf({ duration = Infinity }: Timing): number {
  return duration * 1000;
}

function merged({ effect, args }: Programme, more: RawArgs | undefined): Programme {
  return { effect, args: { ...args, ...more } };
}

function checked(programme: Programme): Programme {
  programme.effect.check?.(programme.args);
  return programme;
}
