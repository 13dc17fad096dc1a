import { isDeepStrictEqual } from 'node:util';
import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import type { Status } from '../base/status';
import type { Frame } from '../frame/frame';
import type { Update } from '../frame/update';
import type { Layout } from '../layout/layout';
import { Display, type Scene } from './display';
import { changesBy, type Command, type Lamp, type Power } from './lamp';
import { Machine, type Mode, type Situation } from './machine';
import { loadMemory, storeMemory } from './memory';
import { isNight, untilNextMinute } from './night';
import { Painter } from './painter';
import type { Report } from './sensors/report';
import type { Settings } from './settings';
import { SilenceDetector } from './silence';
import { type LightState, stateOf, statusOf } from './state';

/** Of the lamp's own brightness, while it warns that it is about to go off. */
const WARNING_BRIGHTNESS = 0.6;

export interface Outputs {
  update(update: Update): void;
  state(state: LightState): void;
  status(status: Status): void;
}

/** What the display was last told to show. */
type Shown = { readonly mode: 'live' | 'off' } | ({ readonly mode: 'idle' } & Lamp);

interface Cause {
  /** In place of the node's own fade. */
  readonly fade?: number;
  /** A frame has come, which the caller will pass on unless there is a fade. */
  readonly isPassing?: boolean;
}

/** Joins the state machine to the clock, the lamp and the outputs. */
export class IdleLight {
  private readonly machine: Machine;
  private readonly display: Display;
  private readonly painter: Painter;
  private readonly silence: SilenceDetector;
  private readonly alarm: Alarm;

  private lamp: Lamp;
  /** What commands have changed since the light came on tonight: it beats the night's own look. */
  private tonight: Partial<Lamp> = {};
  private wasDimmedOut = false;
  private newestFrame: Frame | undefined;
  private shown: Shown | undefined;
  private reported = '';
  private isClosed = false;

  constructor(
    private readonly settings: Settings,
    layout: Layout | undefined,
    private readonly clock: Clock,
    private readonly outputs: Outputs,
  ) {
    this.lamp = settings.lamp;
    this.painter = new Painter(clock, layout);
    this.machine = new Machine(settings);
    this.display = new Display(clock, settings.fps, (update) => outputs.update(update));
    this.silence = new SilenceDetector(settings);
    this.alarm = new Alarm(clock, () => this.refresh());
  }

  /** Lights up on the next turn of the event loop, when the nodes downstream exist. */
  start(): void {
    this.alarm.setAfter(0);
  }

  close(): void {
    this.isClosed = true;
    this.alarm.clear();
    this.display.stop();
    this.painter.stop();
  }

  /** Answers whether the caller is to pass this frame on. */
  frame(frame: Frame): boolean {
    this.newestFrame = frame;
    this.painter.noteLength(frame);
    if (!this.silence.isSilent(frame)) {
      this.machine.frameArrived(this.clock.now());
      // While live the alarm is left as it is, and finds a later deadline when it rings.
      if (this.shown?.mode !== 'live') this.refresh({ isPassing: true });
    }
    const passes = this.shown?.mode === 'live' && !this.display.isFading;
    if (passes) this.display.bypass(frame);
    return passes;
  }

  /** The source says that it has finished, so there is no timeout to wait for. */
  release(): void {
    this.machine.streamEnded();
    this.silence.forget();
    this.refresh();
  }

  hear(reports: readonly Report[]): void {
    if (reports.length === 0) return;
    this.machine.hear(reports, this.clock.now());
    this.refresh();
  }

  obey(command: Command): void {
    const changes = changesBy(command, this.currentLamp().tint);
    this.lamp = { ...this.lamp, ...changes };
    this.tonight = { ...this.tonight, ...changes };

    const now = this.clock.now();
    const power = this.powerAskedBy(command, this.machine.situation(now).mode);
    if (power === 'on') this.machine.switchOn(now, Object.keys(changes).length > 0);
    else if (power)
      this.machine.overrule(power === 'off' ? { kind: power, since: now } : { kind: power });
    if (power) this.wasDimmedOut = command.brightness === 0;
    this.refresh({
      fade: command.transition === undefined ? undefined : command.transition * 1000,
    });
  }

  showAgain(): void {
    this.display.repeat();
  }

  reportAgain(): void {
    this.reported = '';
    this.refresh();
  }

  /** What to keep for `recall`, as plain JSON. */
  remember(): unknown {
    const { lamp, machine } = this;
    const memory = {
      ownLamp: this.settings.lamp,
      lamp,
      override: machine.override,
      sensors: machine.room.deadlines,
    };
    return storeMemory(memory, this.wallOffset);
  }

  /** Throws if it cannot read what was kept, and then changes nothing. */
  recall(stored: unknown): void {
    const { ownLamp, lamp, override, sensors } = loadMemory(stored, this.wallOffset);
    const now = this.clock.now();
    if (isDeepStrictEqual(ownLamp, this.settings.lamp)) {
      this.lamp = lamp;
      // A computer without a battery for its clock may start in the past.
      this.machine.overrule(
        override.kind === 'auto' ? override : { ...override, since: Math.min(override.since, now) },
      );
    }
    this.machine.recall(sensors, now);
  }

  private get wallOffset(): number {
    return this.clock.wallTime() - this.clock.now();
  }

  private powerAskedBy(
    { power, brightness }: Command,
    mode: Mode,
  ): Exclude<Power, 'toggle'> | undefined {
    if (brightness === 0) return 'off';
    if (power === 'toggle') return mode === 'off' ? 'on' : 'off';
    // A slider that was pulled down to zero brings the light back by itself.
    return power ?? (this.wasDimmedOut && brightness !== undefined ? 'on' : undefined);
  }

  private isNight(): boolean {
    return this.settings.night !== undefined && isNight(this.settings.night, this.clock.wallTime());
  }

  private currentLamp(): Lamp {
    return this.isNight()
      ? { ...this.lamp, ...this.settings.night?.lamp, ...this.tonight }
      : this.lamp;
  }

  /** Brings picture, state, status and alarm in line with the machine. */
  private refresh(cause: Cause = {}): void {
    // A slow context store or expression may still answer after the node has closed.
    if (this.isClosed) return;
    const now = this.clock.now();
    const situation = this.machine.situation(now);
    const night = this.isNight();
    if (!night || situation.mode === 'off') this.tonight = {};
    const lamp = this.currentLamp();
    const nextLook = this.settings.night ? now + untilNextMinute(this.clock.wallTime()) : Infinity;
    this.alarm.setAt(Math.min(this.machine.nextChange(now), nextLook));

    const wanted = shownIn(situation, lamp);
    if (!isDeepStrictEqual(wanted, this.shown)) this.show(wanted, cause);
    this.report(stateOf(situation, lamp));
    this.outputs.status(statusOf(situation, night, this.wallOffset));
  }

  private show(wanted: Shown, { fade, isPassing }: Cause): void {
    const isLive = wanted.mode === 'live';
    // After a deploy the strip may well be lit, and a fade from black would make it blink.
    const duration = this.shown ? (fade ?? this.settings[isLive ? 'liveFade' : 'fade']) : 0;
    this.shown = wanted;
    const scene = this.sceneOf(wanted);
    if (isLive && isPassing && duration === 0) this.display.stop();
    else this.display.show(scene, duration);
  }

  private sceneOf(shown: Shown): Scene {
    if (shown.mode === 'idle') return this.painter.paint(shown);
    const dark = this.painter.dark(this.settings.whenOff === 'release');
    if (shown.mode === 'off') return dark;
    return { frame: () => this.newestFrame ?? dark.frame(), isMoving: () => false };
  }

  private report(state: LightState): void {
    const text = JSON.stringify(state);
    if (text === this.reported) return;
    this.reported = text;
    this.outputs.state(state);
  }
}

function shownIn(situation: Situation, lamp: Lamp): Shown {
  if (situation.mode !== 'idle') return { mode: situation.mode };
  const brightness = lamp.brightness * (situation.warning ? WARNING_BRIGHTNESS : 1);
  return { mode: 'idle', ...lamp, brightness };
}
