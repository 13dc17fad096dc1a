import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Chip, type ResetCause, type Wiring } from './chip';
import { Eeprom } from './eeprom';
import { loadHex } from './hex';
import { BITS_UNTIL_RECEIVED, Line } from './line';
import { Strip, type StripFrame, type StripOptions } from './strip';
import { CYCLES_PER_MILLI, CYCLES_PER_SECOND } from './time';

const BUNDLED_IMAGE = join(__dirname, '../../firmware/images/glowline-uno.hex');
const FLASH_BYTES = 32 * 1024;
const USUAL_BAUD = 115_200;

export interface UnoOptions {
  /** The sketch as Intel HEX text; '' for none. Default: the bundled firmware. */
  image?: string;
  /** A bootloader as Intel HEX text. Default: none, and the sketch starts at once. */
  bootloader?: string;
  /** Milliseconds of deafness after a reset, as a cheap stand-in for a bootloader. Default: 0. */
  bootDelay?: number;
  /** Default: blank. */
  eeprom?: Uint8Array;
  strip?: StripOptions;
  /** The host's baud rate. Default: whatever rate the board runs at. */
  baud?: number;
}

/**
 * An Uno with a strip on its pins and a host on its serial port. It is deterministic, and moves
 * only in `run`. All times are simulated milliseconds.
 */
export class Uno {
  /** Every frame that the strip has taken. Empty it with `takeFrames` in long runs. */
  readonly frames: StripFrame[] = [];
  readonly flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  readonly eeprom = new Eeprom(() => this.cycles);
  readonly strip: Strip;
  baud: number | undefined;

  private readonly wiring: Wiring;
  private readonly bootDelay: number;
  private chip: Chip | undefined;
  /** While there is no chip: the time, and when one will start. */
  private halt = { cycles: 0, until: 0, cause: 'power' as ResetCause };
  private heard: number[] = [];
  private heardUntil = 0;

  constructor(options: UnoOptions = {}) {
    const { flash, eeprom } = this;
    loadHex(options.image ?? readFileSync(BUNDLED_IMAGE, 'ascii'), flash);
    const bootAddress = options.bootloader ? loadHex(options.bootloader, flash) : undefined;
    eeprom.memory.set(options.eeprom ?? []);
    this.baud = options.baud;
    this.bootDelay = options.bootDelay ?? 0;
    this.strip = new Strip(options.strip ?? {}, (frame) => this.frames.push(frame));
    this.wiring = { flash, bootAddress, eeprom, rx: new Line(), tx: new Line(), strip: this.strip };
  }

  get now(): number {
    return this.cycles / CYCLES_PER_MILLI;
  }

  /** What the strip shows: R, G, B (and W) for each LED. */
  get pixels(): Buffer {
    return this.strip.pixels;
  }

  /** How long the bytes already sent will still occupy the wire. */
  get backlog(): number {
    return Math.max(0, this.wiring.rx.freeAt - this.cycles) / CYCLES_PER_MILLI;
  }

  /** The chip's registers and SRAM, while it runs. */
  get memory(): Uint8Array | undefined {
    return this.chip?.cpu.data;
  }

  /** Queues bytes on the wire, back to back, behind any others and no earlier than `at`. */
  send(bytes: Uint8Array | readonly number[] | string, at = this.now): void {
    const copy = typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : Buffer.from(bytes);
    this.wiring.rx.write(copy, Math.max(this.cycles, at * CYCLES_PER_MILLI), this.hostBitTime);
    this.chip?.uart.listen();
  }

  run(milliseconds: number): void {
    const end = this.cycles + Math.ceil(milliseconds * CYCLES_PER_MILLI);
    while (this.cycles < end) {
      if (!this.chip) this.waitForStart(end);
      else if (this.chip.runUntil(end) === 'watchdog') this.restart('watchdog', 0);
    }
    this.strip.settle(this.cycles);
    this.hear();
  }

  /** Runs until all that was sent has crossed the wire, and then `extra` milliseconds more. */
  drain(extra = 0): void {
    this.run(this.backlog + extra);
  }

  /** What the host has received since the last call. */
  read(): Buffer {
    return Buffer.from(this.heard.splice(0));
  }

  takeFrames(): StripFrame[] {
    return this.frames.splice(0);
  }

  /** Pulses the reset pin, as opening the port does. The strip keeps its picture. */
  reset(): void {
    if (this.halt.until !== Infinity) this.restart('pin', this.bootDelay);
  }

  /** Board and strip go dark until `powerOn`. Bytes under way are lost. */
  cutPower(): void {
    this.eeprom.cutPower();
    this.restart('power', Infinity);
    this.strip.cutPower();
    this.wiring.rx.cut(this.cycles);
  }

  powerOn(): void {
    this.restart('power', 0);
  }

  private get cycles(): number {
    return this.chip ? this.chip.cpu.cycles : this.halt.cycles;
  }

  private get hostBitTime(): number {
    if (this.baud !== undefined) return CYCLES_PER_SECOND / this.baud;
    return this.chip?.uart.activeBitTime ?? CYCLES_PER_SECOND / USUAL_BAUD;
  }

  private restart(cause: ResetCause, delay: number): void {
    const { cycles } = this;
    this.hear();
    this.wiring.tx.cut(cycles);
    this.strip.release(cycles);
    this.chip = undefined;
    this.halt = { cycles, until: cycles + Math.ceil(delay * CYCLES_PER_MILLI), cause };
  }

  private waitForStart(end: number): void {
    const { halt } = this;
    halt.cycles = Math.min(end, halt.until);
    this.wiring.rx.forget(halt.cycles);
    if (halt.cycles === halt.until) this.chip = new Chip(this.wiring, halt.cause, halt.cycles);
  }

  /** The host's receiver. */
  private hear(): void {
    const { tx } = this.wiring;
    for (;;) {
      tx.forget(this.heardUntil);
      const matched = this.baud === undefined ? tx.bitTimeAfter(this.heardUntil) : undefined;
      const bitTime = matched ?? this.hostBitTime;
      const start = tx.nextStart(this.heardUntil, bitTime) ?? Infinity;
      const end = start + BITS_UNTIL_RECEIVED * bitTime;
      if (end > this.cycles) return;
      this.heard.push(tx.sample(start, bitTime).value);
      this.heardUntil = end;
    }
  }
}
