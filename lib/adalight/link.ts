import { Alarm } from '../base/alarm';
import { InputError } from '../base/errors';
import { OutageLog } from '../base/outage-log';
import { Signal } from '../base/signal';
import type { Log, Status } from '../base/status';
import type { Channels } from '../frame/frame';
import type { Link, Pace, StripShape } from '../output/link';
import { ASSUMED_LED_COUNT, type Board } from './board';
import { Connection, type ConnectionState } from './connection';
import type { Fault } from './fault';
import { checkLedCount } from './framing';
import { pause } from './pause';
import type { Address } from './port/address';
import type { Line } from './port/line';
import type { LinkSettings } from './settings';
import type { System } from './system';

const NOT_CONNECTED = 'not connected';
const RESTART_NOTICE_TIME = 5000;
/** The longest that closing waits for the last words to reach the board. */
const PARTING_PATIENCE = 3000;

/** The output stage's way to a board. It does nothing until `open`. */
export class AdalightLink implements Link {
  readonly changed = new Signal();
  readonly statusChanged = new Signal();
  private readonly connection: Connection;
  private readonly log: OutageLog;
  /** Kept through an outage, so that the strip keeps its length. */
  private board: Board | undefined;
  private sentLedCount = 0;
  private parting = Promise.resolve();
  /** Why the link is closed or closing; undefined while it is open. */
  private closedBecause: string | undefined = NOT_CONNECTED;
  private restart: Fault | undefined;
  private readonly restartNotice: Alarm;

  constructor(
    private readonly settings: LinkSettings,
    private readonly system: System,
    log: Log,
  ) {
    this.log = new OutageLog(log, system.clock);
    this.restartNotice = new Alarm(system.clock, () => this.noteRestart(undefined));
    this.connection = new Connection(settings, system, this.log);
    this.connection.changed.subscribe(() => {
      if (this.state.kind === 'connected') this.board = this.state.board;
      this.statusChanged.emit();
      this.changed.emit();
    });
    this.connection.restarted.subscribe((fault) => {
      this.noteRestart(fault);
      this.changed.emit();
    });
  }

  get state(): ConnectionState {
    return this.connection.state;
  }

  /** Where the board is now, which may not be where it was at first. */
  get address(): Address {
    return this.connection.address;
  }

  get status(): Status {
    const { state, restart } = this;
    switch (state.kind) {
      case 'stopped':
        return { level: 'waiting', text: this.closedBecause ?? NOT_CONNECTED };
      case 'connecting':
        return { level: 'waiting', text: 'connecting' };
      case 'failed':
        return { level: 'error', text: state.fault.statusText };
      case 'connected':
        if (restart) return { level: 'warning', text: restart.statusText };
        return state.board.isLosingFrames
          ? { level: 'warning', text: 'losing frames' }
          : { level: 'active', text: `connected (${state.board.title})` };
    }
  }

  get ready(): boolean {
    const { state } = this;
    if (state.kind !== 'connected' || this.closedBecause !== undefined) return false;
    return !state.board.isBusy && !state.line.isClogged;
  }

  get ledCount(): number | undefined {
    return this.board ? this.board.ledCount : this.settings.wishes.ledCount || undefined;
  }

  get isLearning(): boolean {
    return !this.board && this.state.kind === 'connecting';
  }

  get strands(): readonly number[] | undefined {
    return this.board?.strands;
  }

  get takesLevels(): boolean | undefined {
    return this.board?.takesLevels;
  }

  get assumedLedCount(): number {
    return this.board?.assumedLedCount ?? ASSUMED_LED_COUNT;
  }

  /** Boards with white LEDs derive white themselves. */
  channelsFor(): Channels {
    return 3;
  }

  checkFits({ ledCount }: StripShape): void {
    if (this.settings.protocol !== 'auto') checkLedCount(this.settings.protocol, ledCount);
  }

  paceFor({ ledCount }: StripShape): Pace {
    return this.connectedBoard().paceFor(ledCount);
  }

  send(pixels: Uint8Array, shape: StripShape): void {
    this.boardToSend(shape).send(pixels);
  }

  sendLevels(levels: Uint16Array, shape: StripShape): void {
    this.boardToSend(shape).sendLevels?.(levels);
  }

  release(): void {
    if (this.state.kind !== 'connected') return;
    // If this fails the board is lost, which the connection finds and reports by itself.
    this.parting = this.state.board.part(this.sentLedCount).catch(() => undefined);
  }

  /** Makes these R, G, B pixels the picture that the board shows on its own. */
  async storeIdle(pixels: Uint8Array): Promise<void> {
    const board = this.connectedBoard();
    if (!board.storeIdle) {
      throw new InputError('Only a board with the Glowline firmware can store an idle scene.');
    }
    await board.storeIdle(pixels);
  }

  open(): void {
    this.closedBecause = undefined;
    this.connection.start();
  }

  /** Resolves once the port is free. Until it is opened again, the status is `reason`. */
  async close(reason = NOT_CONNECTED): Promise<void> {
    this.closedBecause = reason;
    if (this.state.kind === 'connected') await this.letLastWordsLeave(this.state.line);
    const stopped = this.connection.stop();
    this.noteRestart(undefined);
    await stopped;
  }

  /** A frame cut short would leave the board waiting for its rest. */
  private async letLastWordsLeave(line: Line): Promise<void> {
    const haveLeft = new AbortController();
    void this.parting
      .then(() => line.sleep(line.backlog))
      .catch(() => undefined)
      .then(() => haveLeft.abort());
    await pause(this.system.clock, PARTING_PATIENCE, haveLeft.signal);
  }

  private boardToSend({ ledCount }: StripShape): Board {
    const board = this.connectedBoard();
    if (board.mostLeds !== undefined && ledCount > board.mostLeds) {
      this.log.warnOnce(`The board drives only ${board.mostLeds} LEDs, but is sent more.`);
    }
    this.sentLedCount = ledCount;
    return board;
  }

  private connectedBoard(): Board {
    if (this.state.kind === 'connected') return this.state.board;
    throw new Error(`The board on ${this.address.path} is not connected: ${this.status.text}.`);
  }

  private noteRestart(fault: Fault | undefined): void {
    this.restart = fault;
    this.restartNotice.setAfter(fault ? RESTART_NOTICE_TIME : Infinity);
    this.statusChanged.emit();
  }
}
