import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { InputError } from '../base/errors';
import { numberIn } from '../base/fields';
import { Signal } from '../base/signal';
import { clamp, describe, isRecord } from '../base/values';
import { BANDS, type Measures } from './measures';
import { Music, type MusicFeed } from './music';
import { PULSE } from './settings';

// Times are in milliseconds.
/** A silence this long is the end of the music, not a rest in it. */
const LONGEST_REST = 2000;
/** The pulse comes in and goes out over this time. */
const PULSE_FADE = 700;
const PART = { min: 0, max: 1 };
const BPM = { min: 0, max: 1000 };

/** What led-music sends. */
export interface Heard {
  readonly measures: Measures;
  /** How deeply other effects pulse, from 0 to 1. */
  readonly depth: number;
}

/** Undefined for a message that is not about music. */
export function readHeard({
  payload,
  pulse,
}: Readonly<Record<string, unknown>>): Heard | undefined {
  if (!isRecord(payload) || !Array.isArray(payload.bands) || !('level' in payload))
    return undefined;
  const level = numberIn(payload.level, PART);
  const bands = Array.from(payload.bands.slice(0, BANDS + 1), (band) => numberIn(band, PART));
  if (level === undefined || bands.length !== BANDS || !bands.every((one) => one !== undefined)) {
    throw new InputError(
      `${describe(payload)} is not music. It must have a level and ${BANDS} bands, each from 0 to 1.`,
    );
  }
  const [onset, beat] = [payload.onset === true, payload.beat === true];
  return {
    measures: { level, bands, onset, beat, bpm: numberIn(payload.bpm, BPM) ?? 0 },
    depth: (numberIn(pulse, PULSE) ?? PULSE.default) / 100,
  };
}

/** Takes the measures that reach one node, and knows when the music starts and stops. */
export class MusicListener implements MusicFeed {
  /** Fires when the music starts or stops. */
  readonly changed = new Signal();
  isPlaying = false;
  private state: Music | undefined;
  private depth = 0;
  private startedAt = 0;
  private endsAt = 0;
  private readonly alarm: Alarm;

  constructor(private readonly clock: Clock) {
    this.alarm = new Alarm(clock, () => this.setPlaying(false));
  }

  get music(): Music {
    return (this.state ??= new Music()).moveTo(this.clock.now() / 1000);
  }

  get isPulsing(): boolean {
    return this.isPlaying && this.depth > 0;
  }

  /** The brightness, up to 1, that makes any picture pulse with the beat. */
  get pulse(): number {
    if (!this.isPulsing) return 1;
    const now = this.clock.now();
    const presence = clamp(Math.min(now - this.startedAt, this.endsAt - now) / PULSE_FADE, 0, 1);
    const { pulse, level } = this.music;
    return 1 - this.depth * presence * (1 - Math.max(pulse, level / 4));
  }

  hear({ measures, depth }: Heard): void {
    const now = this.clock.now();
    this.music.hear(measures, now / 1000);
    this.depth = depth;
    if (measures.level === 0) return;
    this.endsAt = now + LONGEST_REST;
    this.alarm.setAt(this.endsAt);
    if (this.isPlaying) return;
    this.startedAt = now;
    this.setPlaying(true);
  }

  close(): void {
    this.alarm.clear();
  }

  private setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    this.changed.emit();
  }
}
