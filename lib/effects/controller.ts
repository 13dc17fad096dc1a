import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../base/clock';
import { normalizeName } from '../base/names';
import type { Status } from '../base/status';
import { recogniseColor } from '../color/parse-color';
import { notACommand, type Command, type Modifiers } from './command';
import type { EffectLibrary } from './library';
import type { PlayOptions } from './playback';
import type { Player } from './player';
import { Playlist, turnsOf, type Turn } from './playlist';
import type { PlaylistSettings } from './playlist-entries';
import { argsFor, fedWith, hasOwnText, isPlainColor, nothingShows, type Reading } from './reading';
import { withArgs, type Playable, type Preset, type RawArgs } from './running-effect';

/** Unless a command says otherwise, a moving effect's new arguments glide for these seconds. */
const ARGUMENT_GLIDE = 0.3;
/** Images that follow each other within these milliseconds are a video, which fades in only once. */
const VIDEO_GAP = 500;
/** The name under which the dialog's playlist is played. */
const OWN_PLAYLIST = 'playlist';

/** What the dialog says. */
export interface OwnSettings {
  readonly preset: Preset;
  /** Plays in place of the preset. */
  readonly playlist?: PlaylistSettings;
  /** Seconds of cross-fade for commands that give none. */
  readonly transition: number;
}

/** Works out which effect, arguments and times a command means, and has the player do it. */
export class Controller {
  /** What "start" plays: the last effect that was asked for without a duration. */
  private standing: Preset;
  /** If there is one, `standing` is its current entry. */
  private playlist: Playlist | undefined;
  private own: Preset;
  private readonly ownPlaylist: Playlist | undefined;
  private readonly transition: number;
  /** The newest number or text, for an entry of a playlist that has none of its own. */
  private readonly readings = new Map<string, RawArgs | undefined>();
  private brightness = 1;
  private lastImage: { readonly effect: Playable; readonly at: number } | undefined;

  constructor(
    private readonly player: Player,
    private readonly library: EffectLibrary,
    private readonly clock: Clock,
    { preset, playlist, transition }: OwnSettings,
  ) {
    this.own = preset;
    this.transition = transition;
    this.playlist = this.ownPlaylist = playlist && this.playlistOf(playlist);
    this.standing = this.playlist?.current.preset ?? withArgs(preset);
  }

  get status(): Status {
    const { player, playlist } = this;
    const { status } = player;
    const isTurn = playlist?.running && player.top && player.top === player.base;
    return isTurn ? { ...status, text: `${status.text} (${playlist.progress})` } : status;
  }

  /** Starts as the flow does: in step with other hosts. */
  autostart(): void {
    const { standing, brightness, playlist } = this;
    const options = { brightness, fade: this.fadeOf({}), inStep: true };
    if (playlist) this.playTurn(playlist, {});
    else this.player.tryToPlay(standing.effect.name, () => standing, options);
  }

  close(): void {
    this.playlist?.stop();
    this.player.close();
  }

  /** What a plain text means. While `text` shows, names count only as they are listed. */
  resolve(command: Command): Command {
    if (command.kind !== 'word') return command;
    const { text } = command;
    const isName = (): boolean =>
      this.library.names().includes(text) ||
      (text === OWN_PLAYLIST && this.ownPlaylist !== undefined) ||
      isPlainColor(text);
    const showsText = this.inUse().some(({ effect }) => effect.takesText);
    if (showsText && !isName()) return { kind: 'feed', text };
    if (text === '') throw notACommand(text);
    return { kind: 'play', name: text };
  }

  /** A command that cannot be carried out throws an InputError and changes nothing. */
  handle(command: Command): void {
    this.carryOut(this.resolve(command));
    // With a duration, a brightness belongs to that one effect.
    if (command.brightness === undefined || isTimed(command)) return;
    this.player.dim(command.brightness, this.fadeOf(command));
    // Zero is not kept, so that the next effect is not dark.
    this.brightness = command.brightness || this.brightness;
  }

  private carryOut(command: Command): void {
    const { player, library, playlist } = this;
    switch (command.kind) {
      case 'play': {
        const effect = library.find(command.name);
        const color = effect ? undefined : recogniseColor(command.name);
        const isOwnPlaylist = !effect && normalizeName(command.name) === OWN_PLAYLIST;
        if (color) this.carryOut({ ...command, kind: 'color', color });
        else if (isOwnPlaylist && this.ownPlaylist) this.playTurn(this.ownPlaylist, command);
        else this.playEffect(effect ?? library.get(command.name), command);
        break;
      }
      case 'color':
        this.playEffect(library.forColor(command.count), {
          ...command,
          args: { color: command.color },
        });
        break;
      case 'playlist':
        this.playTurn(this.playlistOf(command.playlist), command);
        break;
      case 'next':
      case 'previous':
        if (playlist && !isTimed(command)) {
          playlist.step(command.kind);
          this.playTurn(playlist, command);
        } else this.playEffect(library.neighbor(this.standing.effect.name, command.kind), command);
        break;
      case 'on':
      case 'start':
        if (player.paused && !command.args && !isTimed(command)) player.resume();
        else if (command.kind === 'start' || !player.top?.brightness || isTimed(command)) {
          if (playlist && !isTimed(command)) this.playTurn(playlist, command);
          else this.play(withArgs(this.standing, command.args), command);
        }
        break;
      case 'image':
        this.showImage(command.image, command);
        break;
      case 'dim':
      case 'adjust':
        if (command.args ?? isTimed(command)) this.adjust(command);
        break;
      case 'feed':
        this.feed(command);
        break;
      case 'stop':
        playlist?.stop();
        player.stop(this.fadeOf(command));
        break;
      case 'pause':
      case 'resume':
        player[command.kind]();
    }
  }

  private ownArgsFor({ name }: Playable): RawArgs {
    return name === this.own.effect.name ? this.own.args : {};
  }

  private playEffect(effect: Playable, command: Modifiers): void {
    const preset = withArgs({ effect, args: this.ownArgsFor(effect) }, command.args);
    const { top, fading } = this.player;
    const same = top?.preset.effect === effect ? top : undefined;
    // A colour that is sent over and over would never arrive if each began the fade anew.
    if (fading && same?.isOver && isDeepStrictEqual(same.preset.args, preset.args))
      this.replace(preset, command);
    // An effect that has come to rest, such as yesterday's sunrise, starts again.
    else
      this.play(preset, command, {
        carriesOn: command.args && same?.run.animated && !effect.runsOnce,
      });
  }

  private play(preset: Preset, command: Modifiers, options: PlayOptions = {}): void {
    const { duration = Infinity, count, brightness = this.brightness } = command;
    const fade = this.fadeOf(command, options.carriesOn && !count);
    this.player.play(preset, { duration: duration * 1000, count, brightness, fade, ...options });
    if (isTimed(command)) return;
    this.playlist?.stop();
    this.player.statusChanged.emit();
    if (preset.effect === this.lastImage?.effect) return;
    this.standing = preset;
    this.playlist = undefined;
  }

  /** Throws if any entry could not be played. */
  private playlistOf(settings: PlaylistSettings): Playlist {
    const turns = turnsOf(settings, this.library);
    const playlist: Playlist = new Playlist(
      turns,
      settings.shuffle === true,
      this.player,
      this.clock,
      () => {
        playlist.step('next');
        this.playTurn(playlist, { brightness: this.player.base?.brightness }, true);
      },
    );
    return playlist;
  }

  private playTurn(playlist: Playlist, command: Modifiers, beneath = false): void {
    const { transition, preset: entry } = playlist.current;
    const { effect } = entry;
    // The dialog's entries are whole copies, which a later change of its effect must not reach.
    const own = playlist === this.ownPlaylist ? {} : this.ownArgsFor(effect);
    const args = { ...own, ...this.readings.get(effect.name), ...entry.args };
    const preset = withArgs({ effect, args }, command.args);
    if (playlist !== this.playlist) this.playlist?.stop();
    this.playlist = playlist;
    this.standing = preset;
    const fade = this.fadeOf({ transition: command.transition ?? transition });
    const options = { brightness: command.brightness ?? this.brightness, fade, beneath };
    playlist.beginTurn(this.player.tryToPlay(effect.name, () => preset, options));
    this.player.statusChanged.emit();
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
    const preset = withArgs(top?.preset ?? this.standing, command.args);
    if (isTimed(command)) {
      this.play(preset, command, { carriesOn: true });
      return;
    }
    if (top) this.player.adjust(top, preset, this.fadeOf(command, true));
    const isStanding = !top || (top.endsAt === Infinity && preset.effect === this.standing.effect);
    if (isStanding) this.standing = preset;
  }

  /** What plays, waits beneath a notification or for its turn, or would be started. */
  private inUse(): Preset[] {
    const others = [...this.player.playbacks, ...(this.playlist?.turns ?? [])];
    return [this.standing, ...others.map(({ preset }) => preset)];
  }

  /** A sensor goes on sending while its effect is covered or stopped, so its newest reading is kept. */
  private feed(reading: Reading): void {
    const { player, playlist } = this;
    const takes = ({ preset }: Turn): boolean => argsFor(preset.effect, reading) !== undefined;
    const fed = (preset: Preset): Preset => fedWith(preset, reading);
    const takers = [this.own, ...this.inUse()].filter((preset) => takes({ preset })).map(fed);
    if (takers.length === 0) throw nothingShows(reading);
    for (const { effect } of takers) this.readings.set(effect.name, argsFor(effect, reading));
    this.own = fed(this.own);

    // Words that were given with a notification or an entry stay, if the reading has another place.
    const turns = playlist?.running ? playlist.turns : [];
    const isOpen = (turn: Turn): boolean => takes(turn) && !hasOwnText(turn.preset);
    const hasPlace = turns.some(isOpen) || (player.base !== undefined && takes(player.base));
    const keepsTurn = turns.some(isOpen) && playlist && !isOpen(playlist.current);
    if (!keepsTurn) this.standing = fed(this.standing);
    for (const playback of player.playbacks.filter(takes)) {
      const keeps = playback === player.base ? keepsTurn : hasPlace && hasOwnText(playback.preset);
      if (!keeps) player.adjust(playback, fed(playback.preset), 0);
    }
  }

  private fadeOf({ transition }: Modifiers, carriesOn = false): number {
    const least = carriesOn && this.player.top?.run.animated ? ARGUMENT_GLIDE : 0;
    return 1000 * (transition ?? Math.max(this.transition, least));
  }
}

/** It is a notification: what it covers comes back. */
function isTimed({ duration, count }: Modifiers): boolean {
  return (duration ?? count) !== undefined;
}
