import { Adjustments, type Found, type LastAdjustment } from './adjustments';
import { type Darkness, Daylight, type DaylightMemory, type DaylightRules } from './daylight';
import { Room, type RoomRules } from './room';
import { isPresence, type PresenceReport, type Report } from './sensors/report';

/** A deploy or a restart of Node-RED. In a longer break, the sensors will have had news. */
const SHORT_BREAK = 120_000;

export type Mode = 'live' | 'idle' | 'off';

/** Times are in milliseconds. */
export interface Rules extends RoomRules, DaylightRules {
  readonly timeout: number;
  readonly offDelay: number;
  /** How long before going off the light dims. */
  readonly warning: number;
  /** How long "on" and "off" overrule the sensors. */
  readonly manualHold: number;
  /** A stream that starts while the strip is switched off is shown. */
  readonly wake: boolean;
}

export type Override =
  { readonly kind: 'auto' } | { readonly kind: 'on' | 'off'; readonly since: number };

export type Situation = {
  readonly occupied: boolean;
  readonly darkness: Darkness;
  /** The end of the manual hold. Infinity if there is none, or it has no end. */
  readonly heldUntil: number;
} & (
  | { readonly mode: 'live' }
  | {
      readonly mode: 'idle';
      readonly reason: 'always' | 'dark' | 'command' | 'visit';
      /** Infinity while nothing counts down. */
      readonly offAt: number;
      /** When it goes off if no sensor reports again. */
      readonly offUnheardAt: number;
      readonly warning: boolean;
    }
  | { readonly mode: 'off'; readonly reason: 'command' | 'muted' | 'empty' | 'bright' }
);

/** What outlives a deploy. */
export interface MachineMemory {
  readonly override: Override;
  /** A stream was running, and had been switched off. */
  readonly isMuted: boolean;
  readonly sensors: readonly (readonly [sensor: string, until: number])[];
  /** Only what was saved on closing is known to be the last word. */
  readonly closing?: Closing;
}

export interface Closing extends DaylightMemory {
  readonly at: number;
  readonly visitIsLit: boolean;
  /** The fields that decided that, to tell whether they have been edited since. */
  readonly rule: string;
  readonly adjustment?: LastAdjustment;
}

/** A `muted` stream still arrives, but was switched off. */
type Stream =
  { readonly kind: 'silent' } | { readonly kind: 'playing' | 'muted'; readonly silentAt: number };

type Deadlines = Record<'vacantAt' | 'emptyAt' | 'heldUntil' | 'offAt', number>;

/** Decides the mode. It has no timer: tell it what happens and when, and ask again at `nextChange`. */
export class Machine {
  private readonly room: Room;
  private readonly daylight: Daylight;
  private readonly adjustments = new Adjustments();
  private stream: Stream = { kind: 'silent' };
  private manual: Override = { kind: 'auto' };
  /** This visit has been given light. It keeps it, whatever the illuminance does afterwards. */
  private visitIsLit = false;
  /** The lamp may have been lit at the start for want of a reading, so the first one is believed. */
  private awaitsReading: boolean;
  private switchedOnAt = -Infinity;
  private offSince = -Infinity;

  constructor(
    private readonly rules: Rules,
    isSunDown: () => boolean | undefined,
  ) {
    this.room = new Room(rules);
    this.daylight = new Daylight(rules, isSunDown);
    this.awaitsReading = !rules.presence;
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

  /** Gives the reports that tell of a new movement. `areRetained` says that a broker had kept them. */
  hear(reports: readonly Report[], now: number, areRetained: boolean): PresenceReport[] {
    const { darkness } = this.situation(now);
    const movements: PresenceReport[] = [];
    for (const report of reports) {
      if (isPresence(report)) {
        if (this.room.hear(report, now)) movements.push(report);
        if (report.kind === 'unavailable') this.daylight.forget(report.sensor);
      } else {
        const corrects = darkness.source === 'nothing' && (this.awaitsReading || areRetained);
        this.daylight.hear(report, now, corrects);
        if (corrects) this.visitIsLit &&= this.daylight.darkness(now).isDark;
        if (report.kind !== 'sun') this.awaitsReading = false;
      }
    }
    return movements;
  }

  remember(now: number, isClosing: boolean): MachineMemory {
    const { visitIsLit, rule, adjustments, daylight } = this;
    const closing = { at: now, visitIsLit, rule, adjustment: adjustments.last, ...daylight.memory };
    return {
      override: this.manual,
      isMuted: this.stream.kind === 'muted',
      sensors: this.room.deadlines,
      ...(isClosing && { closing }),
    };
  }

  /** Takes up where a deploy, a restart or a power cut has interrupted. */
  recall({ override, isMuted, sensors, closing }: MachineMemory, now: number): void {
    const { rules } = this;
    // A computer without a battery for its clock may start in the past.
    this.overrule(
      override.kind === 'auto' ? override : { ...override, since: Math.min(override.since, now) },
    );
    if (isMuted) this.stream = { kind: 'muted', silentAt: now + rules.timeout };

    const recent = closing && Math.abs(now - closing.at) < SHORT_BREAK ? closing : undefined;
    // A sensor that nobody has listened to is as good as unavailable.
    const doubtAt = recent
      ? Infinity
      : Math.min(closing?.at ?? now, now) + rules.unavailableTimeout;
    for (const [sensor, until] of sensors) this.room.restore(sensor, Math.min(until, doubtAt), now);
    if (recent) {
      this.daylight.restore(recent);
      this.adjustments.last = recent.adjustment;
    }
    const isKnown = recent?.rule === this.rule;
    this.visitIsLit = isKnown ? recent.visitIsLit : this.daylight.darkness(now).isDark;
    this.awaitsReading ||= !isKnown && now < this.deadlines().emptyAt;
  }

  switchOn(now: number): void {
    const { occupied, darkness } = this.situation(now);
    const { presence, afterDark } = this.rules;
    // Where the sensors want light anyway, they stay in charge, so it goes off after the last to leave.
    const sensorsAgree = presence
      ? occupied && this.manual.kind === 'off'
      : !afterDark || darkness.isDark;
    this.overrule(sensorsAgree ? { kind: 'auto' } : { kind: 'on', since: now });
    if (!sensorsAgree || !presence) return;
    this.switchedOnAt = now;
    this.visitIsLit = true;
  }

  /** A change of colour or brightness. One that says "on" may be a person's wish for light. */
  adjust(now: number, { saysOn, isSmallStep }: Record<'saysOn' | 'isSmallStep', boolean>): void {
    const situation = this.situation(now);
    if (!isSmallStep) this.daylight.noteChange(now);
    if (!saysOn) return;
    const found: Found =
      situation.mode !== 'off'
        ? { kind: 'lit' }
        : this.manual.kind === 'off'
          ? { kind: 'switched off' }
          : { kind: 'gone off', since: this.offSince };
    if (this.adjustments.switchesOn(found, isSmallStep, now) || !this.isAutomatic)
      this.switchOn(now);
  }

  overrule(override: Override): void {
    this.manual = override;
    if (this.stream.kind === 'silent') return;
    this.stream = { ...this.stream, kind: override.kind === 'off' ? 'muted' : 'playing' };
  }

  /** Lets everything that was due by now run out, and tells what follows. */
  situation(now: number): Situation {
    const { rules } = this;
    const { vacantAt, emptyAt, heldUntil } = this.deadlines();
    const occupied = now < vacantAt + (rules.pulse ? rules.offDelay : 0);
    const darkness = this.daylight.darkness(now);
    const isDarkEnough = darkness.isDark || !rules.afterDark;

    if (this.stream.kind !== 'silent' && now >= this.stream.silentAt) this.streamEnded();
    if (now >= emptyAt) this.visitIsLit = false;
    else if (occupied) this.visitIsLit ||= darkness.isDark || this.manual.kind === 'on';
    // An "off" outlasts its time while somebody is there, who may well be asleep.
    const isOffSpent = rules.presence ? now >= emptyAt : !isDarkEnough;
    if (now >= heldUntil && (this.manual.kind === 'on' || isOffSpent))
      this.manual = { kind: 'auto' };
    // A stream that was switched off waits for somebody to see it.
    if (this.manual.kind === 'auto' && (rules.presence ? occupied : isDarkEnough))
      this.overrule(this.manual);

    const situation = this.decide(now, occupied, darkness);
    const isLit = situation.mode !== 'off';
    if (!isLit && this.offSince === Infinity && rules.presence) this.awaitsReading = false;
    this.offSince = isLit ? Infinity : Math.min(this.offSince, now);
    this.daylight.noteStrip(isLit, now);
    return situation;
  }

  /** The next time at which the situation may change by itself, but for the sun's moving. */
  nextChange(now: number): number {
    const silentAt = this.stream.kind === 'silent' ? Infinity : this.stream.silentAt;
    const { vacantAt, emptyAt, heldUntil, offAt } = this.deadlines();
    const { offDelay, warning, afterDark } = this.rules;
    const { isDark, expiresAt } = this.daylight.darkness(now);
    const ofRoom = [vacantAt, vacantAt + offDelay, emptyAt, offAt - warning];
    const ofLight = isDark && !afterDark ? Infinity : expiresAt;
    return Math.min(...[silentAt, heldUntil, ofLight, ...ofRoom].filter((time) => time > now));
  }

  private get isAutomatic(): boolean {
    return this.rules.presence || this.rules.afterDark;
  }

  private get rule(): string {
    const { presence, afterDark, darkBelow } = this.rules;
    return [presence, afterDark, darkBelow].join();
  }

  private decide(now: number, occupied: boolean, darkness: Darkness): Situation {
    const { manual, rules } = this;
    const { vacantAt, heldUntil, offAt } = this.deadlines();
    const facts = { occupied, darkness, heldUntil };
    if (this.stream.kind === 'playing') return { ...facts, mode: 'live' };
    if (manual.kind === 'off') return { ...facts, mode: 'off', reason: 'command' };
    if (this.stream.kind === 'muted') return { ...facts, mode: 'off', reason: 'muted' };

    const steady = {
      ...facts,
      mode: 'idle',
      offAt: Infinity,
      offUnheardAt: offAt,
      warning: false,
    } as const;
    if (!this.isAutomatic) return { ...steady, reason: 'always' };
    if (!rules.presence && darkness.isDark) return { ...steady, reason: 'dark' };
    if (now >= offAt)
      return { ...facts, mode: 'off', reason: occupied || !rules.presence ? 'bright' : 'empty' };
    const reason = manual.kind === 'on' && offAt === heldUntil ? 'command' : 'visit';
    if (rules.presence && now < vacantAt)
      return { ...steady, reason: manual.kind === 'on' ? 'command' : 'visit' };
    return { ...steady, reason, offAt, warning: now >= offAt - rules.warning };
  }

  private deadlines(): Deadlines {
    const { manual, rules } = this;
    const { vacantAt } = this.room;
    const emptyAt = Math.max(vacantAt, this.switchedOnAt) + rules.offDelay;
    const isHeld = manual.kind !== 'auto' && this.isAutomatic;
    const heldUntil = isHeld ? manual.since + rules.manualHold : Infinity;
    const offAt = Math.max(
      this.visitIsLit && rules.presence ? emptyAt : -Infinity,
      manual.kind === 'on' ? heldUntil : -Infinity,
    );
    return { vacantAt, emptyAt, heldUntil, offAt };
  }
}
