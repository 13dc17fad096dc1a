import { isDeepStrictEqual } from 'node:util';
import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import type { Status } from '../base/status';
import { EffectLibrary } from '../effects/library';
import type { Frame } from '../frame/frame';
import type { Update } from '../frame/update';
import type { Layout } from '../layout/layout';
import type { Heard } from '../music/listener';
import { type Cause, Display, type Scene } from './display';
import { changesBy, type Command, type Lamp, type Power } from './lamp';
import { checkedPattern } from './looks';
import { Machine, type Mode, type Situation } from './machine';
import { loadMemory, storeMemory } from './memory';
import { isNight, untilNextMinute } from './night';
import type { Report } from './sensors/report';
import type { Settings } from './settings';
import { SilenceDetector } from './silence';
import { explanationOf, type LightState, stateOf, statusOf } from './state';

/** Of the lamp's own brightness, while it warns that it is about to go off. */
const WARNING_BRIGHTNESS = 0.6;

export interface Outputs {
  update(update: Update): void;
  state(state: LightState): void;
  status(status: Status): void;
  /** An effect has broken. */
  error(error: Error): void;
}

/** Joins the state machine to the clock, the lamp and the outputs. */
export class IdleLight {
  private readonly machine: Machine;
  private readonly display: Display;
  private readonly silence: SilenceDetector;
  private readonly alarm: Alarm;
  private readonly ownLamp: Lamp;

  private lamp: Lamp;
  /** What commands have changed since the light came on tonight: it beats the night's own look. */
  private tonight: Partial<Lamp> = {};
  private wasDimmedOut = false;
  private status: Status | undefined;
  private reported = '';
  private isClosed = false;

  constructor(
    private readonly settings: Settings,
    layout: Layout | undefined,
    private readonly clock: Clock,
    private readonly outputs: Outputs,
    private readonly library = new EffectLibrary(),
  ) {
    this.ownLamp = { ...settings.lamp, pattern: checkedPattern(settings.lamp.pattern, library) };
    this.lamp = this.ownLamp;
    this.machine = new Machine(settings);
    this.display = new Display(settings, layout, library, clock, (update) =>
      outputs.update(update),
    );
    this.display.player.failed.subscribe((error) => outputs.error(error));
    this.display.player.statusChanged.subscribe(() => this.showStatus());
    this.silence = new SilenceDetector(settings);
    this.alarm = new Alarm(clock, () => this.refresh());
  }

  /** Why the light is on or off, and until when. */
  get explanation(): string {
    return explanationOf(this.machine.situation(this.clock.now()), this.wallOffset);
  }

  /** Lights up on the next turn of the event loop, when the nodes downstream exist. */
  start(): void {
    this.alarm.setAfter(0);
  }

  close(): void {
    this.isClosed = true;
    this.alarm.clear();
    this.display.player.close();
  }

  /** Redraws at once on the layout that it has learnt. */
  setLayout(layout: Layout): void {
    this.display.setLayout(layout);
  }

  get isLive(): boolean {
    return this.display.isLive;
  }

  get followsLayout(): boolean {
    return this.display.followsLayout;
  }

  /** Answers whether the caller is to pass this frame on. */
  frame(frame: Frame): boolean {
    this.display.noteFrame(frame);
    if (!this.silence.isSilent(frame)) {
      this.machine.frameArrived(this.clock.now());
      // While live the alarm is left as it is, and finds a later deadline when it rings.
      if (!this.display.isLive) this.refresh({ isPassing: true });
    }
    return this.display.pass();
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

  /** Music changes how the lamp looks, and never whether it is on. */
  hearMusic(heard: Heard): void {
    this.display.player.listener.hear(heard);
  }

  obey(command: Command): void {
    const pattern = command.pattern && checkedPattern(command.pattern, this.library);
    const changes = changesBy({ ...command, pattern }, this.currentLamp().tint);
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
      namesEffect: pattern?.kind === 'effect',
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
      ownLamp: this.ownLamp,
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
    if (isDeepStrictEqual(ownLamp, this.ownLamp)) {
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

    this.display.show(sceneIn(situation, lamp), cause);
    this.report(stateOf(situation, lamp));
    this.status = statusOf(situation, night, this.wallOffset);
    this.showStatus();
  }

  private showStatus(): void {
    const { status } = this.display.player;
    if (this.status) this.outputs.status(status.level === 'error' ? status : this.status);
  }

  private report(state: LightState): void {
    const text = JSON.stringify(state);
    if (text === this.reported) return;
    this.reported = text;
    this.outputs.state(state);
  }
}

function sceneIn(situation: Situation, lamp: Lamp): Scene {
  if (situation.mode !== 'idle') return { mode: situation.mode };
  const brightness = lamp.brightness * (situation.warning ? WARNING_BRIGHTNESS : 1);
  return { mode: 'idle', ...lamp, brightness };
}
