import type { OutageLog } from '../base/outage-log';
import { Signal } from '../base/signal';
import type { Board, BoardContext } from './board';
import { Fault } from './fault';
import { GlowlineBoard } from './glowline/glowline-board';
import { Inbox } from './inbox';
import { meetBoard } from './meet-board';
import { pause } from './pause';
import type { Address } from './port/address';
import { PortFollower } from './port/follower';
import { Line } from './port/line';
import type { LinkSettings } from './settings';
import type { System } from './system';

/** Even the longest, with a board's boot delay after it, brings the picture back within 3 s. */
const RETRY_DELAYS = [100, 200, 400, 700];
/** How long a clogged port is kept open, as the only way to learn that its board reads again. */
const CLOGGED_WAIT = 60_000;

export type ConnectionState =
  | { readonly kind: 'stopped' }
  | { readonly kind: 'connecting' }
  | { readonly kind: 'failed'; readonly fault: Fault }
  | { readonly kind: 'connected'; readonly board: Board; readonly line: Line };

/** Keeps a board connected: opens its port, meets it, watches it, and starts over. */
export class Connection {
  /** Fires when the state changed, or the board is free again or wants the picture once more. */
  readonly changed = new Signal();
  readonly restarted = new Signal<Fault>();
  state: ConnectionState = { kind: 'stopped' };
  private readonly follower: PortFollower;
  private running: { readonly stopper: AbortController; readonly done: Promise<void> } | undefined;
  private failureCount = 0;
  private past = { mustAnswer: false, owedBytes: 0 };

  constructor(
    private readonly settings: LinkSettings,
    private readonly system: System,
    private readonly log: OutageLog,
  ) {
    this.follower = new PortFollower(settings.address, system.listPorts);
  }

  get address(): Address {
    return this.follower.address;
  }

  /** Only while stopped. */
  start(): void {
    const stopper = new AbortController();
    this.past = { mustAnswer: false, owedBytes: 0 };
    this.enter({ kind: 'connecting' });
    this.running = { stopper, done: this.run(stopper.signal) };
  }

  /** Resolves once the port is free for others, even if it was just being opened. */
  async stop(): Promise<void> {
    this.running?.stopper.abort();
    this.enter({ kind: 'stopped' });
    await this.running?.done;
  }

  private async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.attempt(signal).catch((error: unknown) => this.fail(error, signal));
      const delay = RETRY_DELAYS[Math.min(this.failureCount++, RETRY_DELAYS.length - 1)];
      await pause(this.system.clock, delay, signal);
    }
  }

  private async attempt(signal: AbortSignal): Promise<void> {
    const { openPort, clock } = this.system;
    const address = await this.follower.locate();
    const { baudRate } = this.settings;
    const line = await Line.open(openPort, { address, baudRate, signal }, clock);
    try {
      await this.serve(line, signal);
    } catch (error) {
      this.fail(error, signal);
      if (line.isClogged) await line.until(() => !line.isClogged, CLOGGED_WAIT);
    } finally {
      // What a stalled board has not read is stale by now.
      await line.close(!signal.aborted || line.backlog > 0);
    }
  }

  private async serve(line: Line, signal: AbortSignal): Promise<never> {
    const context = this.contextFor(line);
    line.cleared.subscribe(() => this.changed.emit());
    await this.follower.remember();
    for (;;) {
      const board = await meetBoard(context, this.past);
      signal.throwIfAborted();
      this.past = { mustAnswer: board instanceof GlowlineBoard, owedBytes: 0 };
      this.failureCount = 0;
      this.log.recovered(`Connected to ${line.path}.`);
      this.enter({ kind: 'connected', board, line });
      await board.watch();
      signal.throwIfAborted();
      this.enter({ kind: 'connecting' });
    }
  }

  private contextFor(line: Line): BoardContext {
    return {
      line,
      inbox: new Inbox(line.received),
      settings: this.settings,
      changed: (): void => this.changed.emit(),
      restarted: (): void => {
        const fault = new Fault('restarted', line.path);
        this.log.happened(fault.outage);
        this.restarted.emit(fault);
      },
      warn: (text): void => this.log.warnOnce(text),
    };
  }

  private fail(error: unknown, signal: AbortSignal): void {
    if (signal.aborted) return;
    const fault = error instanceof Fault ? error : new Fault('confused', this.address.path, error);
    const { state, past } = this;
    this.past = {
      // Once the port has gone, any board may come.
      mustAnswer: past.mustAnswer && fault.kind === 'stalled',
      owedBytes: state.kind === 'connected' ? state.line.longestWrite : past.owedBytes,
    };
    this.log.failed(fault.outage);
    // "Unplugged" says more than the "port not found" that follows it.
    const isNews = state.kind !== 'failed' || state.fault.outage.cause !== fault.outage.cause;
    if (isNews) this.enter({ kind: 'failed', fault });
  }

  private enter(state: ConnectionState): void {
    this.state = state;
    this.changed.emit();
  }
}
