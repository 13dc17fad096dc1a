import { describe } from '../../base/values';
import { isLight, type Reading } from './report';

export const MOST_HEARD = 200;

export type ReadAs = 'presence' | 'light' | 'command' | 'ignored';

/** One line of the dialog's list. */
export interface Heard {
  readonly name: string;
  /** The last that it said of each kind, in a few words, and how many seconds ago. */
  readonly said: readonly {
    readonly readAs: ReadAs;
    readonly value: string;
    readonly age: number;
  }[];
}

/** What a deployed node tells its dialog. */
export interface Hearing {
  /** The name of its subflow instance. */
  readonly instance: string;
  /** Why the light is on or off, and until when. */
  readonly explanation: string;
  readonly heard: readonly Heard[];
}

type Said = Map<ReadAs, { readonly value: string; readonly at: number }>;

const ORDER: readonly ReadAs[] = ['presence', 'light', 'command', 'ignored'];

/** Who has been heard lately, and what the node made of it. */
export class HeardList {
  /** The one heard longest ago comes first. */
  private readonly senders = new Map<string, Said>();

  noteReadings(readings: readonly Reading[], now: number): void {
    for (const reading of readings) {
      const readAs =
        reading.kind === 'ignored' ? 'ignored' : isLight(reading) ? 'light' : 'presence';
      this.note(reading.sensor, readAs, inWords(reading), now);
    }
  }

  noteCommand(sender: string, payload: unknown, now: number): void {
    this.note(sender, 'command', describe(payload), now);
  }

  /** Those that count come first, and each part goes by name, so that lines keep their places. */
  list(now: number): Heard[] {
    const isIgnored = ([, said]: [string, Said]): number => Number(isOnlyIgnored(said));
    return [...this.senders]
      .sort((one, other) => isIgnored(one) - isIgnored(other) || (one[0] < other[0] ? -1 : 1))
      .map(([name, said]) => ({
        name,
        said: ORDER.flatMap((readAs) => {
          const last = said.get(readAs);
          return last
            ? [{ readAs, value: last.value, age: Math.floor((now - last.at) / 1000) }]
            : [];
        }),
      }));
  }

  private note(name: string, readAs: ReadAs, value: string, at: number): void {
    const said: Said = this.senders.get(name) ?? new Map<never, never>();
    this.senders.delete(name);
    this.senders.set(name, said.set(readAs, { value, at }));
    if (this.senders.size <= MOST_HEARD) return;
    // A house full of chattering plugs must not push the room's one sensor out.
    const all = [...this.senders];
    const [stalest] = all.find(([, one]) => isOnlyIgnored(one)) ?? all[0];
    this.senders.delete(stalest);
  }
}

function isOnlyIgnored(said: Said): boolean {
  return said.size === 1 && said.has('ignored');
}

function inWords(reading: Reading): string {
  if (reading.kind === 'ignored') return describe(reading.value);
  if (reading.kind === 'illuminance') return `${Math.round(reading.lux * 10) / 10} lx`;
  if (reading.kind === 'sun') return reading.isUp ? 'sun is up' : 'sun is down';
  return reading.kind === 'vacant' ? 'clear' : reading.kind;
}
