import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../base/clock';
import { BLACK } from '../color/color';
import { oklchBlend } from '../effects/blend';
import type { EffectLibrary } from '../effects/library';
import { DARKNESS, Player } from '../effects/player';
import type { Preset } from '../effects/running-effect';
import { type Frame, ledCountOf } from '../frame/frame';
import { fillFrame } from '../frame/pixels';
import type { Update } from '../frame/update';
import { DEFAULT_LED_COUNT, type Layout, stripLayout } from '../layout/layout';
import { type Lamp, type Pattern, PLAIN } from './lamp';
import { presetOf } from './looks';
import type { Settings } from './settings';
import { Sweep } from './sweep';
import type { End } from './walkers';

export type Scene = { readonly mode: 'live' | 'off' } | ({ readonly mode: 'idle' } & Lamp);

const WITH_MUSIC: Pattern = { kind: 'effect', name: 'spectrum', args: {} };

export interface Cause {
  /** In place of the node's own fade. */
  readonly fade?: number;
  /** A frame has come, which the caller will pass on unless there is a fade. */
  readonly isPassing?: boolean;
  /** A command has named the effect, so it begins at its beginning. */
  readonly namesEffect?: boolean;
  /** Somebody has been seen at these ends of the strip. */
  readonly comesFrom?: readonly End[];
  /** The last person, who set out from this end, has gone. */
  readonly goesFrom?: End;
}

/** Has the player show the lamp, the live stream or darkness, and sends what is new. */
export class Display {
  readonly player: Player;
  /** The lamp's, or what music or the lack of it has put in its place. */
  pattern = PLAIN;
  private readonly sweep: Sweep;
  /** Plays a notification over all else, which goes on unseen. */
  private readonly notifier: Player;
  /** What the player plays. The lamp stays until a sweep has covered it. */
  private scene: Scene | undefined;
  private sent: Frame | undefined;
  private newest = fillFrame(BLACK);
  private learnt: Layout | undefined;
  /** With no layout given or learnt, live frames are the best hint of the strip's length. */
  private streamLength = DEFAULT_LED_COUNT;
  private assumed = stripLayout(DEFAULT_LED_COUNT);
  private readonly stream: Preset = {
    effect: { name: 'live', start: () => ({ animated: false, frame: (): Frame => this.newest }) },
    args: {},
  };

  constructor(
    private readonly settings: Settings,
    private readonly layout: Layout | undefined,
    private readonly library: EffectLibrary,
    clock: Clock,
    private readonly output: (update: Update) => void,
  ) {
    const { fps, whenOff: onStop } = settings;
    const shape = { layout: layout ?? this.assumed, fill: !layout };
    this.player = new Player({ ...shape, fps, onStop }, clock, oklchBlend);
    const ledCount = (): number => (layout ?? this.learnt ?? this.assumed).areas.length;
    this.sweep = new Sweep(settings, clock, ledCount, (frame) => this.sendIfNew(frame));
    this.player.updates.subscribe((update) => {
      if (update.kind === 'frame') {
        this.sweep.show(update.frame);
      } else {
        this.sweep.cancel();
        this.sent = undefined;
        this.send(update);
      }
    });
    this.notifier = new Player({ ...shape, fps, onStop: 'release' }, clock);
    this.notifier.updates.subscribe((update) =>
      output(update.kind === 'release' && this.sent ? { kind: 'frame', frame: this.sent } : update),
    );
    this.player.listener.changed.subscribe(() => {
      const { scene } = this;
      if (scene?.mode === 'idle' && this.followsMusic(scene.pattern))
        this.light(scene, settings.fade, {});
    });
  }

  get isLive(): boolean {
    return this.scene?.mode === 'live';
  }

  /** Whether its frames take the length of the layout: a stream and a list of pixels do not. */
  get followsLayout(): boolean {
    const { scene } = this;
    if (this.notifier.top) return true;
    return scene?.mode === 'idle' ? scene.pattern.kind !== 'pixels' : !this.isLive;
  }

  /** Redraws at once, unless the user has given a layout. */
  setLayout(learnt = this.learnt): void {
    this.learnt = learnt;
    if (this.layout) return;
    if (!learnt && this.assumed.areas.length !== this.streamLength)
      this.assumed = stripLayout(this.streamLength);
    for (const player of [this.player, this.notifier])
      player.setLayout(learnt ?? this.assumed, true);
  }

  noteFrame(frame: Frame): void {
    this.newest = frame;
    if (!frame.fill) this.streamLength = ledCountOf(frame);
  }

  /** Answers whether the newest frame is to go to the strip as it came. */
  pass(): boolean {
    const passes = this.isLive && !this.player.fading;
    if (passes) this.sent = this.newest;
    return passes && !this.notifier.top;
  }

  /** Shows so many cycles of an effect. Throws if it has none. */
  notify(preset: Preset, count: number, brightness: number): void {
    this.setLayout();
    this.notifier.play(preset, { count, brightness });
  }

  endNotification(): void {
    this.notifier.stop(0);
  }

  show(scene: Scene, cause: Cause): void {
    const { sweep, scene: before } = this;
    const { comesFrom = [], goesFrom } = cause;
    if (scene.mode === 'live' || this.settings.sweep === 0) {
      sweep.cancel();
      this.play(scene, cause);
    } else if (scene.mode === 'idle') {
      const startsDark = comesFrom.length > 0 && before?.mode === 'off' && !this.player.fading;
      if (startsDark) sweep.cancel();
      if (startsDark || sweep.isRunning) for (const end of comesFrom) sweep.comeFrom(end);
      if (sweep.isGoing) sweep.comeFrom('start');
      this.play(scene, startsDark ? { ...cause, fade: 0 } : cause);
    } else if (!sweep.isGoing) {
      if (goesFrom && before?.mode === 'idle')
        sweep.goFrom(goesFrom, () => this.play(scene, { fade: 0 }));
      else this.play(scene, cause);
    }
  }

  /** Sends what is showing once more. */
  repeat(): void {
    if (this.sent) this.send({ kind: 'frame', frame: this.sent });
  }

  close(): void {
    this.sweep.cancel();
    this.player.close();
    this.notifier.close();
  }

  private send(update: Update): void {
    if (!this.notifier.top) this.output(update);
  }

  private sendIfNew(frame: Frame): void {
    if (isDeepStrictEqual(frame, this.sent)) return;
    this.sent = frame;
    this.send({ kind: 'frame', frame });
  }

  private play(scene: Scene, cause: Cause): void {
    const { player, settings, scene: before } = this;
    const replays = cause.namesEffect === true && scene.mode === 'idle' && player.top?.isOver;
    if (!replays && isDeepStrictEqual(scene, before)) return;
    this.scene = scene;
    // After a deploy the strip may well be lit, and a fade from black would make it blink.
    const fade = before ? (cause.fade ?? settings[this.isLive ? 'liveFade' : 'fade']) : 0;
    if (scene.mode === 'idle') {
      if (!replays && before && isDeepStrictEqual(lookOf(scene), lookOf(before)))
        player.dim(scene.brightness, fade);
      else this.light(scene, fade, cause);
    } else if (scene.mode === 'live') {
      if (cause.isPassing && fade === 0) this.sent = this.newest;
      player.play(this.stream, { fade });
    } else if (settings.whenOff === 'black') player.play(DARKNESS, { fade, brightness: 0 });
    else if (before) player.stop(fade);
    else this.send({ kind: 'release' });
  }

  /** Whether music, or the lack of it, puts something else in this pattern's place. */
  private followsMusic(pattern: Pattern): boolean {
    if (pattern.kind !== 'effect') return true;
    try {
      return this.library.get(pattern.name).withMusic === 'draws';
    } catch {
      // Playing it says what is wrong.
      return false;
    }
  }

  /** A still lamp shows the music while there is some, and a music effect is plain without. */
  private heardIn(pattern: Pattern): Pattern {
    const { isPlaying } = this.player.listener;
    if (pattern.kind !== 'effect') return isPlaying ? WITH_MUSIC : pattern;
    return !isPlaying && this.followsMusic(pattern) ? PLAIN : pattern;
  }

  /** A room must not stay dark because a script is broken, so the colour stands in for one. */
  private light(wanted: Lamp, fade: number, { namesEffect }: Cause): void {
    const { player, library } = this;
    this.pattern = this.heardIn(wanted.pattern);
    const lamp = { ...wanted, pattern: this.pattern };
    this.setLayout();
    const fallback = presetOf({ ...lamp, pattern: PLAIN }, library);
    const name = lamp.pattern.kind === 'effect' ? lamp.pattern.name : lamp.pattern.kind;
    const carriesOn = player.top?.name === name && player.top.run.animated;
    const options = {
      fade,
      brightness: lamp.brightness,
      inStep: !namesEffect,
      carriesOn,
      fallback,
    };
    player.tryToPlay(name, () => presetOf(lamp, library), options);
  }
}

/** All that decides the picture, but for brightness. */
function lookOf(scene: Scene): unknown {
  if (scene.mode !== 'idle') return scene.mode;
  return scene.pattern.kind === 'plain' ? scene.tint : scene.pattern;
}
