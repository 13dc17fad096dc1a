import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/errors';
import { recogniseColor } from '../color/parse-color';
import type { Command, Modifiers } from './command';
import type { EffectLibrary } from './library';
import type { PlayOptions } from './playback';
import type { Player } from './player';
import type { Playable, Preset, RawArgs } from './running-effect';

/** Unless a command says otherwise, a moving effect's new arguments glide for these seconds. */
const ARGUMENT_GLIDE = 0.3;
/** Images that follow each other within these milliseconds are a video, which fades in only once. */
const VIDEO_GAP = 500;

/** Works out which effect, arguments and times a command means, and has the player do it. */
export class Controller {
  /** What "start" plays: the last effect that was asked for without a duration. */
  private standing: Preset;
  private brightness = 1;
  private lastImage: { readonly effect: Playable; readonly at: number } | undefined;

  constructor(
    private readonly player: Player,
    private readonly library: EffectLibrary,
    /** The effect and arguments of the dialog. */
    private own: Preset,
    /** Seconds of cross-fade for commands that give none. */
    private readonly transition: number,
  ) {
    this.standing = merged(own);
  }

  /** Starts as the flow does: in step with other hosts. */
  autostart(): void {
    const { standing, brightness } = this;
    const options = { brightness, fade: this.fadeOf({}), inStep: true };
    this.player.tryToPlay(standing.effect.name, () => standing, options);
  }

  /** A command that cannot be carried out throws an InputError and changes nothing. */
  handle(command: Command): void {
    this.carryOut(command);
    // With a duration, a brightness belongs to that one effect.
    if (command.brightness === undefined || command.duration !== undefined) return;
    this.player.dim(command.brightness, this.fadeOf(command));
    // Zero is not kept, so that the next effect is not dark.
    this.brightness = command.brightness || this.brightness;
  }

  private carryOut(command: Command): void {
    const { player, library } = this;
    switch (command.kind) {
      case 'play': {
        const effect = library.find(command.name);
        const color = effect ? undefined : recogniseColor(command.name);
        if (color) this.carryOut({ ...command, kind: 'color', color });
        else this.playEffect(effect ?? library.get(command.name), command);
        break;
      }
      case 'color':
        this.playEffect(library.get('solid'), { ...command, args: { color: command.color } });
        break;
      case 'next':
      case 'previous':
        this.playEffect(library.neighbor(this.standing.effect.name, command.kind), command);
        break;
      case 'on':
      case 'start':
        if (player.paused && !command.args && !command.duration) player.resume();
        else if (command.kind === 'start' || !player.top?.brightness || command.duration)
          this.play(merged(this.standing, command.args), command);
        break;
      case 'image':
        this.showImage(command.image, command);
        break;
      case 'dim':
      case 'adjust':
        if (command.args ?? command.duration) this.adjust(command);
        break;
      case 'feed':
        this.feed(command.value);
        break;
      case 'stop':
        player.stop(this.fadeOf(command));
        break;
      default:
        player[command.kind]();
    }
  }

  private playEffect(effect: Playable, command: Modifiers): void {
    const args = effect.name === this.own.effect.name ? this.own.args : {};
    const preset = merged({ effect, args }, command.args);
    const { top, fading } = this.player;
    const same = top?.preset.effect === effect ? top : undefined;
    // A colour that is sent over and over would never arrive if each began the fade anew.
    if (fading && same?.isOver && isDeepStrictEqual(same.preset.args, preset.args))
      this.replace(preset, command);
    // An effect that has come to rest, such as yesterday's sunrise, starts again.
    else this.play(preset, command, { carriesOn: command.args && same?.run.animated });
  }

  private play(preset: Preset, command: Modifiers, options: PlayOptions = {}): void {
    const { duration = Infinity, brightness = this.brightness } = command;
    const fade = this.fadeOf(command, options.carriesOn);
    this.player.play(preset, { duration: duration * 1000, brightness, fade, ...options });
    if (duration === Infinity && preset.effect !== this.lastImage?.effect) this.standing = preset;
  }

  private showImage(image: Preset, command: Modifiers): void {
    const { top, now } = this.player;
    const { effect, at = -Infinity } = this.lastImage ?? {};
    const isVideo = top && top.preset.effect === effect && now() - at < VIDEO_GAP;
    this.lastImage = { effect: image.effect, at: now() };
    if (isVideo) this.replace(image, command);
    else this.play(image, command);
  }

  /** Takes the place of what is on top, also in the fade that is bringing that in. */
  private replace(preset: Preset, command: Modifiers): void {
    const carriesOn = command.transition !== 0;
    this.play(preset, command, { carriesOn, fade: 0, fadeOut: this.fadeOf(command) });
  }

  private adjust(command: Modifiers): void {
    const { top } = this.player;
    const preset = merged(top?.preset ?? this.standing, command.args);
    if (command.duration !== undefined) {
      this.play(preset, command, { carriesOn: true });
      return;
    }
    if (top) this.player.adjust(top, preset, this.fadeOf(command, true));
    const isStanding = !top || (top.endsAt === Infinity && preset.effect === this.standing.effect);
    if (isStanding) this.standing = preset;
  }

  /** A sensor goes on sending while its bar is covered or stopped, so its newest number is kept. */
  private feed(value: number): void {
    const fed = (preset: Preset): Preset =>
      preset.effect.fed ? merged(preset, { [preset.effect.fed]: value }) : preset;
    const bars = this.player.playbacks.filter(({ preset }) => preset.effect.fed);
    if (bars.length === 0 && !this.standing.effect.fed && !this.own.effect.fed) {
      throw new InputError(
        `${value} is a number, which only the effect "level" takes. Send an effect's name or "start".`,
      );
    }
    this.standing = fed(this.standing);
    this.own = fed(this.own);
    for (const bar of bars) this.player.adjust(bar, fed(bar.preset), 0);
  }

  private fadeOf({ transition }: Modifiers, carriesOn = false): number {
    const least = carriesOn && this.player.top?.run.animated ? ARGUMENT_GLIDE : 0;
    return 1000 * (transition ?? Math.max(this.transition, least));
  }
}

/** Throws if the effect does not take the arguments. */
function merged({ effect, args }: Preset, more?: RawArgs): Preset {
  const preset = { effect, args: { ...args, ...more } };
  effect.check?.(preset.args);
  return preset;
}
