import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { eepromWith, START_TIME, type BoardSettings } from './host';
import type { StripFrame } from './strip';
import { Uno, type UnoOptions } from './uno';

/** All in milliseconds. */
const SLICE = 2;
const RESTING_SLICE = 20;
const BUSY_AFTER_TRAFFIC = 300;
/** Time beyond this is given up, so that a starved board does not race afterwards. */
const LONGEST_LAG = 500;
/** The same when a host's bytes find the line idle, or each question would wait out all the lag. */
const LONGEST_IDLE_LAG = 20;
/** How a bootloader ends an answer, and the silence that shows that it has. */
const BOOTLOADER_OK = 0x10;
const END_OF_ANSWER = 4;
/** Time stands still this long for the next command, lest a busy host miss the bootloader's second. */
const LONGEST_WAIT_FOR_HOST = 10_000;
/** The socket is not read while this much waits for the wire, as with a real port's buffer. */
const LONGEST_BACKLOG = 200;
const REMEMBERED_BYTES = 64 * 1024;

export interface RealTimeOptions extends UnoOptions {
  /** Settings that the board has stored already; in place of `eeprom`. */
  settings?: Partial<BoardSettings>;
}

export interface Inspection {
  eeprom: Uint8Array;
  eepromWrites: number;
  flash: Uint8Array;
  /** The last 64 KiB that hosts sent. */
  received: Uint8Array;
  /** Simulated milliseconds since the start. */
  now: number;
  /** Milliseconds by which the simulation has fallen behind the wall clock. */
  lag: number;
}

export type BoardEvent =
  | { kind: 'frame'; frame: StripFrame; pixels: Uint8Array }
  | { kind: 'dark'; pixels: Uint8Array }
  | { kind: 'connected' };

/** Paces an Uno to the wall clock, and serves its serial port on loopback to one host at a time. */
export class RealTimeUno {
  private readonly uno: Uno;
  private server: Server | undefined;
  private socket: Socket | undefined;
  private stalled = false;
  private resetOnConnect = false;
  private received = Buffer.alloc(0);
  private readonly startedAt: number;
  private timeGivenUp = 0;
  private busyUntil = 0;
  /** When the bootloader answered, in simulated time and by the wall clock, if nothing came since. */
  private answered: { at: number; wallTime: number } | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    { settings, ...options }: RealTimeOptions,
    private readonly emit: (event: BoardEvent) => void,
  ) {
    this.uno = new Uno(settings ? { ...options, eeprom: eepromWith(settings) } : options);
    this.uno.cutPower();
    this.startedAt = performance.now();
    this.step();
  }

  /** Powers the board, and gives the port that it listens on. */
  async plug(port: number, resetOnConnect: boolean): Promise<number> {
    const server = (this.server = createServer({ noDelay: true }, (host) => this.accept(host)));
    await new Promise<void>((resolve, reject) => {
      server.once('error', reject).listen(port, '127.0.0.1', resolve);
    });
    this.resetOnConnect = resetOnConnect;
    this.uno.powerOn();
    this.uno.run(START_TIME);
    // A quick host would take this greeting for the one after its reset, and send too soon.
    if (resetOnConnect) this.uno.read();
    return (server.address() as AddressInfo).port;
  }

  unplug(): void {
    this.server?.close();
    this.socket?.destroy();
    this.uno.cutPower();
    this.emit({ kind: 'dark', pixels: this.uno.pixels });
  }

  reset(): void {
    this.answered = undefined;
    this.uno.run(this.due - this.uno.now);
    this.uno.reset();
    this.hurry();
  }

  setStalled(stalled: boolean): void {
    this.stalled = stalled;
    this.regulate();
  }

  setBaud(baud: number | undefined): void {
    this.uno.baud = baud;
  }

  inspect(): Inspection {
    const { eeprom, flash, now } = this.uno;
    const lag = performance.now() - this.startedAt - now;
    const { received } = this;
    return { eeprom: eeprom.memory, eepromWrites: eeprom.writes, flash, received, now, lag };
  }

  /** The simulated time that matches the wall clock. */
  private get due(): number {
    return performance.now() - this.startedAt - this.timeGivenUp;
  }

  private get isWaitingForHost(): boolean {
    const { answered, uno } = this;
    if (!answered || uno.now - answered.at < END_OF_ANSWER || uno.backlog > 0) return false;
    return performance.now() - answered.wallTime < LONGEST_WAIT_FOR_HOST;
  }

  private limitLag(longest: number): void {
    this.timeGivenUp += Math.max(0, this.due - this.uno.now - longest);
  }

  private accept(socket: Socket): void {
    this.socket?.destroy();
    this.socket = socket;
    socket.on('error', () => socket.destroy());
    socket.on('data', (bytes) => {
      this.received = Buffer.concat([this.received, bytes]).subarray(-REMEMBERED_BYTES);
      this.answered = undefined;
      if (this.uno.backlog === 0) this.limitLag(LONGEST_IDLE_LAG);
      this.uno.send(bytes, this.due);
      this.regulate();
      this.hurry();
    });
    this.regulate();
    if (this.resetOnConnect) this.reset();
    this.emit({ kind: 'connected' });
  }

  private regulate(): void {
    const waiting = this.uno.now + this.uno.backlog - this.due;
    if (this.stalled || waiting > LONGEST_BACKLOG) this.socket?.pause();
    else this.socket?.resume();
  }

  private hurry(): void {
    const resting = this.uno.now >= this.busyUntil;
    this.busyUntil = this.uno.now + this.uno.backlog + BUSY_AFTER_TRAFFIC;
    if (resting && this.timer) {
      clearTimeout(this.timer);
      this.step();
    }
  }

  private step(): void {
    const { uno } = this;
    this.limitLag(this.isWaitingForHost ? 0 : LONGEST_LAG);
    const slice = uno.now < this.busyUntil ? SLICE : RESTING_SLICE;
    uno.run(Math.min(this.due - uno.now, 2 * slice));

    for (const frame of uno.takeFrames()) this.emit({ kind: 'frame', frame, pixels: uno.pixels });
    const output = uno.read();
    if (output.length > 0) {
      const isAnswer = output.at(-1) === BOOTLOADER_OK;
      this.answered = isAnswer ? { at: uno.now, wallTime: performance.now() } : undefined;
    }
    if (output.length > 0 && !this.stalled && this.socket?.writable) this.socket.write(output);
    this.regulate();

    const behind = this.due - uno.now > slice;
    this.timer = behind ? undefined : setTimeout(() => this.step(), slice);
    if (behind) setImmediate(() => this.step());
  }
}
