import { Daylight } from './daylight';
import { Room, type RoomRules } from './room';
import { isPresence, type Report } from './sensors/report';

export type Mode = 'live' | 'idle' | 'off';

/** Times are in milliseconds. */
export interface Rules extends RoomRules {
  readonly timeout: number;
  readonly presence: boolean;
  readonly offDelay: number;
  /** How long before going off the light dims. */
  readonly warning: number;
  /** How long "on" and "off" overrule the sensors. */
  readonly manualHold: number;
  /** A stream that starts while the strip is switched off is shown. */
  readonly wake: boolean;
  /** In lux; Infinity lights the room however bright it is. */
  readonly darkBelow: number;
  /** How long after going off our own light may still be in a reading. */
  readonly afterglow: number;
}

export type Override =
  { readonly kind: 'auto' } | { readonly kind: 'on' | 'off'; readonly since: number };

export type Situation = { readonly occupied: boolean } & (
  | { readonly mode: 'live' }
  /** `offAt` is Infinity while nothing counts down. */
  | { readonly mode: 'idle'; readonly offAt: number; readonly warning: boolean }
  | { readonly mode: 'off'; readonly reason: 'command' | 'empty' | 'bright' }
);

/** A `muted` stream still arrives, but was switched off. */
type Stream =
  { readonly kind: 'silent' } | { readonly kind: 'playing' | 'muted'; readonly silentAt: number };

/** Decides the mode. It has no timer: tell it what happens and when, and ask again at `nextChange`. */
export class Machine {
  readonly room: Room;
  private readonly daylight: Daylight;
  private stream: Stream = { kind: 'silent' };
  private manual: Override = { kind: 'auto' };
  /** This visit has been given light. It keeps it, whatever the illuminance does afterwards. */
  private visitIsLit = false;
  private adjustedAt = -Infinity;
  private glowsUntil = -Infinity;

  constructor(private readonly rules: Rules) {
    this.room = new Room(rules);
    this.daylight = new Daylight(rules.darkBelow, rules.sensorTimeout);
  }

  get override(): Override {
    return this.manual;
  }

  frameArrived(now: number): void {
    const { stream, manual, rules } = this;
    const starts = stream.kind === 'silent' || now >= stream.silentAt;
    const isMuted = starts ? manual.kind === 'off' && !rules.wake : stream.kind === 'muted';
    this.stream = { kind: isMuted ? 'muted' : 'playing', silentAt: now + rules.timeout };
  }

  streamEnded(): void {
    this.stream = { kind: 'silent' };
  }

  hear(reports: readonly Report[], now: number): void {
    this.situation(now);
    for (const report of reports) {
      if (isPresence(report)) this.room.hear(report, now);
      else this.daylight.hear(report, now < this.glowsUntil, now);
    }
  }

  /** Takes up a visit that a deploy has interrupted. */
  recall(sensors: readonly (readonly [sensor: string, until: number])[], now: number): void {
    for (const [sensor, until] of sensors) this.room.restore(sensor, until, now);
    this.visitIsLit = true;
  }

  /** `inPassing` marks the "on" that Home Assistant adds to every change of colour or brightness. */
  switchOn(now: number, inPassing = false): void {
    const { mode, occupied } = this.situation(now);
    const wasSwitchedOff = this.manual.kind === 'off';
    // Where the sensors want light anyway, they stay in charge, so it goes off after the last to leave.
    const sensorsAgree = wasSwitchedOff ? occupied : inPassing && mode !== 'off';
    if (!this.rules.presence || (sensorsAgree && wasSwitchedOff)) this.overrule({ kind: 'auto' });
    else if (!sensorsAgree) this.overrule({ kind: 'on', since: now });
    if (sensorsAgree) this.adjustedAt = now;
    this.visitIsLit ||= sensorsAgree;
  }

  overrule(override: Override): void {
    this.manual = override;
    if (this.stream.kind === 'silent') return;
    this.stream = { ...this.stream, kind: override.kind === 'off' ? 'muted' : 'playing' };
  }

  /** Lets everything that was due by now run out, and tells what follows. */
  situation(now: number): Situation {
    const { vacantAt, emptyAt, heldUntil } = this.deadlines();
    const occupied = now < vacantAt + (this.rules.pulse ? this.rules.offDelay : 0);

    if (this.stream.kind !== 'silent' && now >= this.stream.silentAt) this.streamEnded();
    if (now >= emptyAt) this.visitIsLit = false;
    else if (occupied) this.visitIsLit ||= now >= this.daylight.darkAt || this.manual.kind === 'on';
    // An "off" outlasts its time while somebody is there, who may well be asleep.
    if (now >= heldUntil && (this.manual.kind === 'on' || now >= emptyAt)) {
      this.overrule({ kind: 'auto' });
    }

    const situation = this.decide(now, occupied);
    const isLit = situation.mode !== 'off';
    this.glowsUntil = isLit ? Infinity : Math.min(this.glowsUntil, now + this.rules.afterglow);
    return situation;
  }

  /** The next time at which the situation may change by itself. */
  nextChange(now: number): number {
    const silentAt = this.stream.kind === 'silent' ? Infinity : this.stream.silentAt;
    const { vacantAt, emptyAt, heldUntil, offAt } = this.deadlines();
    const { offDelay, warning } = this.rules;
    const ofRoom = [vacantAt, vacantAt + offDelay, emptyAt, offAt - warning, this.daylight.darkAt];
    return Math.min(...[silentAt, heldUntil, ...ofRoom].filter((time) => time > now));
  }

  private decide(now: number, occupied: boolean): Situation {
    if (this.stream.kind === 'playing') return { mode: 'live', occupied };
    if (this.manual.kind === 'off') return { mode: 'off', reason: 'command', occupied };
    const { vacantAt, offAt } = this.deadlines();
    if (now >= offAt) return { mode: 'off', reason: occupied ? 'bright' : 'empty', occupied };
    if (now < vacantAt) return { mode: 'idle', offAt: Infinity, warning: false, occupied };
    return { mode: 'idle', offAt, warning: now >= offAt - this.rules.warning, occupied };
  }

  private deadlines(): Record<'vacantAt' | 'emptyAt' | 'heldUntil' | 'offAt', number> {
    const { manual, rules } = this;
    const { vacantAt } = this.room;
    const emptyAt = Math.max(vacantAt, this.adjustedAt) + rules.offDelay;
    if (!rules.presence) return { vacantAt, emptyAt, heldUntil: Infinity, offAt: Infinity };
    const heldUntil = manual.kind === 'auto' ? Infinity : manual.since + rules.manualHold;
    const offAt = Math.max(
      this.visitIsLit ? emptyAt : -Infinity,
      manual.kind === 'on' ? heldUntil : -Infinity,
    );
    return { vacantAt, emptyAt, heldUntil, offAt };
  }
}
