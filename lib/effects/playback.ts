import type { Status } from '../base/status';
import type { Frame } from '../frame/frame';
import type { MusicListener } from '../music/listener';
import { LIGHTNESS_POWER } from './blend';
import { Glide } from './glide';
import { pictureOf, type Picture } from './picture';
import type { Playable, Preset, RunningEffect } from './running-effect';
import type { Source } from './transition';

const FRAMES_PER_COUNT = 15;
const HIGHEST_COUNTING_FPS = 500;

/** Times are in milliseconds. */
export interface PlayOptions {
  readonly fade?: number;
  /** After this long, what it covers comes back, over `fadeOut`. */
  readonly duration?: number;
  /** In place of a duration: so many whole cycles. It cuts in, since a fade would hide the first. */
  readonly count?: number;
  readonly fadeOut?: number;
  /** It takes the place of the effect that has no duration, and those that cover that stay. */
  readonly beneath?: boolean;
  /** From 0 to 1. */
  readonly brightness?: number;
  readonly inStep?: boolean;
  /** It is the effect on top with other arguments, and goes on from where that is. */
  readonly carriesOn?: boolean;
  /** Plays while the effect is broken. */
  readonly fallback?: Preset;
}

/** One preset in the player: its run, its brightness and its time. */
export class Playback implements Source {
  /** By the player's time. Infinity without a duration. */
  endsAt = Infinity;
  /** Milliseconds of the fade back to what lies below. */
  fadeOut = 0;
  count: number | undefined;
  fallback: Preset | undefined;
  hasEnded = false;
  /** Brightness glides in lightness, where it looks even. */
  private lightness: Glide;
  private readonly withMusic: Playable['withMusic'];
  private drawn: { frame: Frame; level: number; pulse: number; picture: Picture } | undefined;

  constructor(
    public preset: Preset,
    public run: RunningEffect,
    /** From 0 to 1. */
    public brightness: number,
    private readonly now: () => number,
    private readonly listener: MusicListener,
  ) {
    this.withMusic = preset.effect.withMusic;
    this.lightness = new Glide(brightness ** LIGHTNESS_POWER);
  }

  get name(): string {
    return this.preset.effect.name;
  }

  get animated(): boolean {
    const { run, drawn } = this;
    if (run.animated || (this.withMusic === 'pulses' && this.listener.isPulsing)) return true;
    return drawn !== undefined && (drawn.level !== this.brightness || drawn.pulse !== 1);
  }

  get status(): Status {
    if (this.lacksMusic) return { level: 'resting', text: `${this.name}, no music` };
    if (this.hasEnded) return { level: 'resting', text: `${this.name}, ended` };
    if (!this.run.animated && !this.run.frame())
      return { level: 'waiting', text: `${this.name}, starting` };
    return { level: 'active', text: this.name };
  }

  /** A counted effect needs enough frames to show each cycle, whatever the node's rate. */
  get leastFps(): number {
    const cycle = this.count ? this.run.cycleLength : undefined;
    return cycle ? Math.min((1000 * FRAMES_PER_COUNT) / cycle, HIGHEST_COUNTING_FPS) : 0;
  }

  get lacksMusic(): boolean {
    return this.withMusic === 'draws' && !this.listener.isPlaying;
  }

  /** Nothing more will come of it, as of a finished sunrise. */
  get isOver(): boolean {
    return this.run.changed ? this.hasEnded : !this.run.animated;
  }

  dim(brightness: number, fade: number): void {
    this.brightness = brightness;
    this.lightness = this.lightness.toward(brightness ** LIGHTNESS_POWER, this.now(), fade);
  }

  picture(): Picture | undefined {
    const frame = this.run.frame();
    if (!frame) return undefined;
    const { from, to } = this.lightness;
    const lightness = this.lightness.at(this.now());
    const level = lightness === to ? this.brightness : lightness ** (1 / LIGHTNESS_POWER);
    const pulse = this.withMusic === 'pulses' ? this.listener.pulse : 1;
    if (this.drawn?.frame !== frame || this.drawn.level !== level || this.drawn.pulse !== pulse) {
      const isSwitching = level > 0 && lightness !== to && from * to === 0;
      const factor = isSwitching ? (from + to) ** (1 / LIGHTNESS_POWER) : level;
      this.drawn = { frame, level, pulse, picture: pictureOf(frame, level * pulse, factor) };
    }
    return this.drawn.picture;
  }
}
