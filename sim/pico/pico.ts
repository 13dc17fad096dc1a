import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StripOptions } from '../uno/strip';
import { Chip } from './chip';
import { Flash } from './flash';
import { Pins, type Refresh } from './pins';
import { MILLISECOND, type Activity, type Bus } from './usb/bus';
import type { Port } from './usb/descriptors';
import { UsbHost } from './usb/host';
import type { System } from './usb/systems';

const BUNDLED_IMAGE = join(__dirname, '../../firmware/images/glowline-pico.uf2');
/** In milliseconds, for whatever is waited for. */
const PATIENCE = 10_000;

export interface PicoOptions {
  /** A UF2 file. Default: the bundled firmware. */
  image?: Uint8Array;
  /** What the flash held before the image was loaded. Default: blank. */
  flash?: Uint8Array;
  /** The kind of strip on all eight pins. */
  strip?: Pick<StripOptions, 'type' | 'order'>;
  /** Whose ways the computer has. Default: linux. */
  system?: System;
  /** Whether a hub passes other devices' packets on to the board. Default: false. */
  busyHub?: boolean;
}

/**
 * A Pico with a strip on each of GP2 to GP9, plugged into a computer that opens its port. It is
 * deterministic, and moves only in `run`, which throws if the firmware breaks a rule of the chip
 * or of USB. All times are simulated milliseconds.
 */
export class Pico {
  /** All that the pins have sent. Empty it with `takeRefreshes` in long runs. */
  readonly refreshes: Refresh[] = [];
  readonly flash = new Flash();
  readonly host: UsbHost;
  /** Undefined while there is no power, and in the boot loader. */
  chip: Chip | undefined;
  isInBootLoader = false;
  /** How often the watchdog has restarted it. */
  watchdogResets = 0;

  private readonly pins: Pins;
  private hostActivity: Activity | undefined;
  /** All in nanoseconds. The host's time counts from the chip's start. */
  private nanos = 0;
  private chipStartedAt = 0;
  private hostActsAt = 0;

  constructor(private readonly options: PicoOptions = {}) {
    this.flash.memory.set(options.flash ?? []);
    this.flash.load(Buffer.from(options.image ?? readFileSync(BUNDLED_IMAGE)));
    this.host = new UsbHost(options.system ?? 'linux');
    this.pins = new Pins(options.strip ?? {}, (refresh) => this.refreshes.push(refresh));
    this.powerOn();
  }

  get now(): number {
    return this.nanos / MILLISECOND;
  }

  /** What each of the eight strips shows: R, G, B (and W) for each LED. */
  get strands(): Buffer[] {
    return this.pins.strips.map(({ pixels }) => pixels);
  }

  /** The strands one after another. */
  get pixels(): Buffer {
    return Buffer.concat(this.strands);
  }

  /** Writes to the port. The bytes wait in the computer until the board takes them. */
  send(bytes: Uint8Array | readonly number[] | string): void {
    if (!this.chip) return;
    this.host.write(typeof bytes === 'string' ? Buffer.from(bytes, 'latin1') : Buffer.from(bytes));
  }

  /** What the computer has received since the last call. */
  read(): Buffer {
    return this.host.read();
  }

  takeRefreshes(): Refresh[] {
    return this.refreshes.splice(0);
  }

  run(milliseconds: number): void {
    const end = this.nanos + milliseconds * MILLISECOND;
    while (this.chip && this.chip.now < end - this.chipStartedAt) {
      this.step(this.chip, end - this.chipStartedAt);
    }
    this.nanos = Math.max(this.nanos, end);
    this.pins.settle(this.nanos);
  }

  runUntil(isDone: () => boolean, step = 0.25): void {
    const deadline = this.now + PATIENCE;
    while (!isDone()) {
      if (this.now > deadline) throw new Error(`Waited in vain for ${isDone.toString()}`);
      this.run(step);
    }
  }

  /** Runs until the port is open and has taken all that was sent, and then `extra` more. */
  drain(extra = 0): void {
    this.runUntil(() => this.host.port !== undefined && this.host.backlog === 0);
    this.run(extra);
  }

  /** Has the computer do something on the bus, and runs until that is done. */
  perform<Result>(job: (bus: Bus, port: Port) => Activity<Result>): Result {
    const results: Result[] = [];
    this.host.jobs.push(function* (bus, port) {
      results.push(yield* job(bus, port));
    });
    this.runUntil(() => results.length > 0);
    return results[0];
  }

  /** Pulses the RUN pin, which opening the port does not. The strips keep their picture. */
  reset(): void {
    this.halt();
    this.powerOn();
  }

  /** Board and strips go dark until `powerOn`. */
  cutPower(): void {
    this.halt();
    this.pins.cutPower();
  }

  powerOn(): void {
    const startedAt = (this.chipStartedAt = this.nanos);
    this.chip = new Chip(this.flash, (gpios, nanos) => this.pins.change(gpios, startedAt + nanos));
    this.chip.usb.isBehindBusyHub = this.options.busyHub ?? false;
    this.hostActivity = this.host.serve(this.chip.usb);
    this.hostActsAt = 0;
  }

  private step(chip: Chip, end: number): void {
    chip.runUntil(Math.min(end, this.hostActsAt));
    this.nanos = this.chipStartedAt + chip.now;
    if (chip.halt === 'watchdog') {
      this.watchdogResets++;
      this.reset();
    } else if (chip.halt === 'bootLoader') {
      this.halt();
      this.isInBootLoader = true;
    } else if (chip.now >= this.hostActsAt) {
      this.hostActsAt += this.hostActivity?.next().value ?? Infinity;
    }
  }

  private halt(): void {
    if (this.chip) this.flash.stop(this.chip.now);
    this.chip = undefined;
    this.isInBootLoader = false;
    this.host.detach();
    this.pins.release(this.nanos);
  }
}
