import type { Clock } from '../../base/clock';
import { Signal } from '../../base/signal';
import { wireTime } from '../pace';
import type { OpenPort, Port, PortRequest } from './port';

/** A timer this late shows a busy computer, which may not yet have sent or read what it could. */
const LATE = 50;
const LONGEST_GRACE = 1000;
const MOST_GRACES = 3;

/** An open port on which one can wait for things. Once it has ended, every wait rejects. */
export class Line {
  readonly received = new Signal<Buffer>();
  /** Fires when the line is no longer clogged. */
  readonly cleared = new Signal();
  /** When the last byte written will have left, by arithmetic. */
  freeAt = -Infinity;
  longestWrite = 0;
  /** Set for a board on USB itself, to which the baud rate means nothing. */
  bytesPerSecond: number | undefined;
  private port: Port | undefined;
  private unfinishedWrites = 0;
  private clogged = false;
  private ending: Error | undefined;
  private readonly stirred = new Signal();
  private readonly onAbort = (): void => this.end(new Error('The port was closed.'));

  private constructor(
    private readonly request: PortRequest,
    readonly clock: Clock,
  ) {}

  /** The request's signal ends the line too. Whoever opens it must close it. */
  static async open(openPort: OpenPort, request: PortRequest, clock: Clock): Promise<Line> {
    const line = new Line(request, clock);
    line.port = await openPort(request, {
      received(bytes): void {
        line.received.emit(bytes);
        line.stirred.emit();
      },
      lost: (fault): void => line.end(fault),
    });
    if (request.signal.aborted) line.onAbort();
    request.signal.addEventListener('abort', line.onAbort);
    return line;
  }

  get path(): string {
    return this.request.address.path;
  }

  /** True from when a write has to queue behind another, until the system has taken them all. */
  get isClogged(): boolean {
    return this.clogged;
  }

  wireTime(byteCount: number): number {
    if (this.bytesPerSecond) return (1000 * byteCount) / this.bytesPerSecond;
    return wireTime(byteCount, this.request.baudRate);
  }

  write(bytes: Buffer): void {
    if (this.ending) return;
    this.freeAt = Math.max(this.freeAt, this.clock.now()) + this.wireTime(bytes.length);
    this.longestWrite = Math.max(this.longestWrite, bytes.length);
    if (++this.unfinishedWrites > 1) this.clogged = true;
    this.port?.write(bytes, this.onTaken);
  }

  /** Whether `isDone` came true in time. It is asked again whenever bytes come or clear. */
  async until(isDone: () => boolean, milliseconds: number): Promise<boolean> {
    for (let graces = 0, patience = Math.max(milliseconds, 0); ; graces++) {
      const due = this.clock.now() + patience;
      if (await this.wait(isDone, patience)) return true;
      const lateness = this.clock.now() - due;
      if (lateness < LATE || graces === MOST_GRACES) return false;
      patience = Math.min(lateness, LONGEST_GRACE);
    }
  }

  /** The milliseconds until all that was written has left. */
  get backlog(): number {
    return Math.max(this.freeAt - this.clock.now(), 0);
  }

  async sleep(milliseconds: number): Promise<void> {
    await this.wait(() => false, milliseconds);
  }

  async setControlLines(isRaised: boolean): Promise<void> {
    await this.port?.setControlLines(isRaised);
  }

  /** With `discard`, bytes that have not left yet never will. */
  async close(discard: boolean): Promise<void> {
    this.request.signal.removeEventListener('abort', this.onAbort);
    this.onAbort();
    await this.port?.close(discard || this.unfinishedWrites > 0);
  }

  private wait(isDone: () => boolean, milliseconds: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const check = (isLate: boolean): void => {
        const hasCome = isDone();
        if (!hasCome && !isLate && !this.ending) return;
        timer.cancel();
        unsubscribe();
        if (this.ending) reject(this.ending);
        else resolve(hasCome);
      };
      const timer = this.clock.after(milliseconds, () => check(true));
      const unsubscribe = this.stirred.subscribe(() => check(false));
      check(milliseconds <= 0);
    });
  }

  private end(reason: Error): void {
    this.ending ??= reason;
    this.stirred.emit();
  }

  private readonly onTaken = (): void => {
    if (--this.unfinishedWrites > 0 || !this.clogged) return;
    this.clogged = false;
    this.cleared.emit();
    this.stirred.emit();
  };
}
