import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { messageOf } from '../base/errors';
import type { Device, DeviceInfo } from './device';
import { inquire } from './net/inquiry';
import { HttpError, type JsonApi } from './net/json-api';
import { isGroupAddress, type Resolver } from './net/resolve';

export type Contact =
  | { readonly kind: 'searching' | 'answering' | 'broadcast' }
  /** `mute`: a web server is there, but of no use. `refusing`: none is, nor ever was. */
  | { readonly kind: 'unresolved' | 'unreachable' | 'mute' | 'refusing'; readonly reason: string };

/** `returned`: it answers again. `restarted`: it has rebooted, or is another one. */
export type News = 'returned' | 'restarted' | undefined;

export interface MonitorOptions {
  readonly host: string;
  readonly api: JsonApi;
  readonly clock: Clock;
  readonly resolve: Resolver;
  /** Whether frames are flowing, and whether they come back. */
  traffic(): 'none' | 'flowing' | 'bouncing';
  onAddress(address: string): void;
  /** After every look. */
  onReport(news: News): void;
  onError(error: unknown): void;
}

const POLL_STREAMING = 3000;
const POLL_RESTING = 30_000;
const FIRST_RETRY = 1000;
const LONGEST_RETRY_STREAMING = 10_000;
const CONFIG_LIFETIME = 30_000;
const SHORTEST_GAP = 500;

/** Keeps track of where the device is and what it says. The name is looked up anew on failure. */
export class Monitor {
  address: string | undefined;
  /** The last that was heard; it stays while the device is away. */
  device: Device | undefined;
  contact: Contact = { kind: 'searching' };
  /** The device's `state` is no older than this. */
  stateAskedAt = -Infinity;
  private failures = 0;
  private configFailures = 0;
  private suspectAddress = true;
  private lookedAt = -Infinity;
  private heardAt = -Infinity;
  private configDueAt = -Infinity;
  private phase: 'waiting' | 'looking' | 'looking, then again' | 'closed' = 'waiting';
  private lookup: AbortController | undefined;
  private readonly next: Alarm;

  constructor(private readonly options: MonitorOptions) {
    this.next = new Alarm(options.clock, () => this.start());
  }

  start(): void {
    this.phase = 'looking';
    this.look()
      .catch((error: unknown) => this.options.onError(error))
      .finally(() => this.scheduleNext());
  }

  /** Looks again before its time, though never in quick succession. */
  hurry(): void {
    if (this.phase === 'waiting') this.next.setAt(this.lookedAt + SHORTEST_GAP);
    else if (this.phase === 'looking') this.phase = 'looking, then again';
  }

  close(): void {
    this.phase = 'closed';
    this.next.clear();
    this.lookup?.abort();
  }

  private isClosed(): boolean {
    return this.phase === 'closed';
  }

  private async look(): Promise<void> {
    const isInDoubt = this.suspectAddress || this.options.traffic() === 'bouncing';
    if (isInDoubt) await this.locate();
    if (this.isClosed()) return;
    let news: News;
    // Telling a broadcast address means listing the network interfaces, which is slow.
    if (isInDoubt && this.address !== undefined && isGroupAddress(this.address)) {
      this.contact = { kind: 'broadcast' };
      this.suspectAddress = true;
    } else if (this.address !== undefined) {
      news = await this.ask(this.address);
    }
    if (!this.isClosed()) this.options.onReport(news);
  }

  private async locate(): Promise<void> {
    this.lookup = new AbortController();
    try {
      this.address = await this.options.resolve(this.options.host, this.lookup.signal);
    } catch (error) {
      // An address that is already known may well outlast the name server's trouble.
      if (this.address === undefined) {
        this.contact = { kind: 'unresolved', reason: messageOf(error) };
        this.failures++;
      }
    }
    this.lookup.abort();
    if (this.address !== undefined && !this.isClosed()) this.options.onAddress(this.address);
  }

  private async ask(address: string): Promise<News> {
    const { api, clock } = this.options;
    const askedAt = clock.now();
    const wasAway = this.failures > 0;
    const withConfig = wasAway || askedAt >= this.configDueAt;
    const known = wasAway ? undefined : this.device?.info;
    try {
      const reply = await inquire(api, address, { withConfig, known });
      const { info, state, config } = reply;
      const before = this.device;
      const replaced = before !== undefined && before.info.mac !== info.mac;
      const restarted = replaced || this.hasRebooted(info, askedAt);
      this.device = { info, state: state ?? before?.state, config: config ?? before?.config };
      this.contact = { kind: 'answering' };
      this.failures = 0;
      this.suspectAddress = replaced;
      this.heardAt = clock.now();
      if (state) this.stateAskedAt = askedAt;
      if (withConfig) this.planNextConfig(reply.configFailed);
      else if (restarted) this.configDueAt = -Infinity;
      return restarted ? 'restarted' : wasAway ? 'returned' : undefined;
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      this.noteFailure(error);
      return undefined;
    }
  }

  private planNextConfig(failed: boolean): void {
    this.configFailures = failed ? this.configFailures + 1 : 0;
    const wait = failed ? backOff(this.configFailures, CONFIG_LIFETIME) : CONFIG_LIFETIME;
    this.configDueAt = this.options.clock.now() + wait;
  }

  /** A device that ran on has been up at least since it was last heard. */
  private hasRebooted({ uptime }: DeviceInfo, askedAt: number): boolean {
    const before = this.device?.info.uptime;
    if (uptime === undefined || before === undefined) return this.contact.kind === 'unreachable';
    return uptime < before || (uptime + 1) * 1000 < askedAt - this.heardAt;
  }

  private noteFailure({ failure, message }: HttpError): void {
    const known = this.device !== undefined;
    const gone = failure === 'silent' || (failure === 'refused' && known);
    this.suspectAddress = gone || known;
    // A WLED that is busy with a stream misses the odd request.
    if (++this.failures === 1 && known) return;
    const kind = gone ? 'unreachable' : failure === 'refused' ? 'refusing' : 'mute';
    this.contact = { kind, reason: `HTTP: ${message}` };
  }

  private scheduleNext(): void {
    if (this.isClosed()) return;
    const again = this.phase === 'looking, then again';
    this.phase = 'waiting';
    this.lookedAt = this.options.clock.now();
    this.next.setAfter(again ? SHORTEST_GAP : this.pause());
  }

  private pause(): number {
    const resting = this.options.traffic() === 'none';
    if (this.contact.kind === 'broadcast') return POLL_RESTING;
    if (this.failures === 0) {
      const usual = resting ? POLL_RESTING : POLL_STREAMING;
      return this.configFailures > 0 ? backOff(this.configFailures, usual) : usual;
    }
    const longest = resting && this.address !== undefined ? POLL_RESTING : LONGEST_RETRY_STREAMING;
    return backOff(this.failures, longest);
  }
}

function backOff(failures: number, longest: number): number {
  return Math.min(FIRST_RETRY * 2 ** (failures - 1), longest);
}
