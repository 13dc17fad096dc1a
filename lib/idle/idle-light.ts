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
import { changesBy, type Command, isSmallStep, type Lamp, PLAIN, type Power } from './lamp';
import { checkedPattern, presetOf } from './looks';
import { Machine, type Mode, type Situation } from './machine';
import { loadMemory, storeMemory } from './memory';
import { isNight, untilNextMinute } from './night';
import type { Report } from './sensors/report';
import type { Settings } from './settings';
import { SilenceDetector } from './silence';
import { type LightState, stateOf } from './state';
import { isSunBelow, kelvinOfSun } from './sun';
import { Walkers } from './walkers';
import { explanationOf, type Moment, statusOf } from './wording';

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
  private readonly walkers: Walkers;
  private readonly alarm: Alarm;
  private readonly ownLamp: Lamp;

  private lamp: Lamp;
  /** What commands have changed since the light came on tonight: it beats the night's own look. */
  private tonight: Partial<Lamp> = {};
  private wasDimmedOut = false;
  private situation: Situation | undefined;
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
    const { place } = settings;
    this.machine = new Machine(
      settings,
      () => place && isSunBelow('sunset', place, clock.wallTime()),
    );
    this.walkers = new Walkers(settings.sweep);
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
    return explanationOf(this.machine.situation(this.clock.now()), this.settings, this.moment);
  }

  /** Lights up on the next turn of the event loop, when the nodes downstream exist. */
  start(): void {
    this.alarm.setAfter(0);
  }

  close(): void {
    this.isClosed = true;
    this.alarm.clear();
    this.display.close();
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

  /** `areRetained` says that a broker had kept them, so that they are older than our light. */
  hear(reports: readonly Report[], areRetained = false): void {
    if (reports.length === 0) return;
    const now = this.clock.now();
    const movements = this.machine.hear(reports, now, areRetained);
    const ends = movements.flatMap(({ place }) => place ?? []);
    for (const end of ends) this.walkers.seenAt(end, now);
    const startsUnplaced =
      ends.length === 0 && movements.length > 0 && this.situation?.mode === 'off';
    this.refresh({ comesFrom: startsUnplaced ? ['start'] : ends });
  }

  /** Music changes how the lamp looks, and never whether it is on. */
  hearMusic(heard: Heard): void {
    this.display.player.listener.hear(heard);
  }

  obey(command: Command): void {
    const { machine } = this;
    const pattern = command.pattern && checkedPattern(command.pattern, this.library);
    if (pattern && command.count) {
      const lamp = { ...this.currentLamp(), pattern };
      const brightness = command.brightness ?? lamp.brightness;
      this.display.notify(presetOf(lamp, this.library), command.count, brightness);
      return;
    }
    const changes = changesBy({ ...command, pattern }, this.currentLamp().tint);
    const before = this.lamp;
    const followsSun = command.power === 'auto' && this.ownLamp.followsSun;
    this.lamp = { ...before, ...(followsSun && { followsSun, pattern: PLAIN }), ...changes };
    this.tonight = { ...(!followsSun && this.tonight), ...changes };

    const now = this.clock.now();
    const power = this.powerAskedBy(command, machine.situation(now).mode);
    const adjusts = Object.keys(changes).length > 0;
    const saysOn = adjusts && power === 'on' && command.power === 'on';
    if (adjusts) machine.adjust(now, { saysOn, isSmallStep: isSmallStep(before, this.lamp) });
    if (power === 'off') machine.overrule({ kind: power, since: now });
    else if (power === 'auto') machine.overrule({ kind: power });
    else if (power && !saysOn) machine.switchOn(now);
    if (power === 'off') this.display.endNotification();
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
  remember(isClosing = false): unknown {
    const { ownLamp, lamp, machine, clock } = this;
    const memory = { ownLamp, lamp, ...machine.remember(clock.now(), isClosing) };
    return storeMemory(memory, this.wallOffset);
  }

  /** Throws if it cannot read what was kept, and then changes nothing. */
  recall(stored: unknown): void {
    const { ownLamp, lamp, ...memory } = loadMemory(stored, this.wallOffset);
    const isEdited = !isDeepStrictEqual(ownLamp, this.ownLamp);
    if (!isEdited) this.lamp = lamp;
    const uncommanded = { ...memory, override: { kind: 'auto' }, isMuted: false } as const;
    this.machine.recall(isEdited ? uncommanded : memory, this.clock.now());
  }

  private get moment(): Moment {
    return { now: this.clock.now(), wallTime: this.clock.wallTime(), isNight: this.isNight() };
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
    const { night, place } = this.settings;
    return night !== undefined && isNight(night, place, this.clock.wallTime());
  }

  private currentLamp(): Lamp {
    const { night, place } = this.settings;
    const lamp = this.isNight() ? { ...this.lamp, ...night?.lamp, ...this.tonight } : this.lamp;
    if (!lamp.followsSun || !place) return lamp;
    return { ...lamp, tint: { kelvin: kelvinOfSun(place, this.clock.wallTime()) } };
  }

  /** Brings picture, state, status and alarm in line with the machine. */
  private refresh(cause: Cause = {}): void {
    // A slow context store or expression may still answer after the node has closed.
    if (this.isClosed) return;
    const now = this.clock.now();
    const situation = this.machine.situation(now);
    this.situation = situation;
    if (!this.isNight() || situation.mode === 'off') this.tonight = {};
    const lamp = this.currentLamp();
    const followsClock = this.settings.night ?? this.settings.place;
    const nextLook = followsClock ? now + untilNextMinute(this.clock.wallTime()) : Infinity;
    this.alarm.setAt(Math.min(this.machine.nextChange(now), nextLook));

    const hasEmptied = situation.mode === 'off' && situation.reason === 'empty';
    const goesFrom = hasEmptied && cause.fade === undefined ? this.walkers.origin : undefined;
    if (situation.mode === 'off') this.walkers.forget();
    this.display.show(sceneIn(situation, lamp), { ...cause, goesFrom });
    this.report(stateOf(situation, lamp));
    this.showStatus();
  }

  private showStatus(): void {
    const { situation, display } = this;
    if (!situation) return;
    const lamp = { ...this.currentLamp(), pattern: display.pattern };
    const { status } = display.player;
    this.outputs.status(status.level === 'error' ? status : statusOf(situation, lamp, this.moment));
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
