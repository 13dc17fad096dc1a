import { BasePeripheral, Simulator, type RP2040 } from 'rp2040js';
import { installBootRom } from './boot-rom';
import type { Flash } from './flash';
import { timePio } from './timed-pio';
import { UsbController } from './usb/controller';

/** Behind the second boot stage, which only sets up the reading of flash. */
const VECTOR_TABLE = 0x10000100;
/** rp2040js's keys: the address without its last three digits. */
const PERIPHERAL = { cache: 0x14000, ssi: 0x18000, qspi: 0x40018, watchdog: 0x40058, usb: 0x50110 };
const SSI = { status: 0x28, data: 0x60, ready: 0b1110 };
const HARMLESS_COMPLAINT = /clkDivRestart/;

export type Halt = 'watchdog' | 'bootLoader';

interface Watchdog {
  alarm: { enable: boolean };
  onWatchdogTrigger: () => void;
}

/** Takes any write, and reads as it is told to. */
class Stub extends BasePeripheral {
  constructor(
    mcu: RP2040,
    public override readonly readUint32: (offset: number) => number = () => 0,
  ) {
    super(mcu, 'stub');
  }

  override writeUint32(): void {
    // Nothing here depends on it.
  }
}

/** An RP2040 with one core, from a reset until it halts. Times are nanoseconds since the reset. */
export class Chip {
  readonly mcu: RP2040;
  readonly usb: UsbController;
  /** Cycles spent awake, by exception number: 0 is the main program, and 16 the first interrupt. */
  readonly cycles = new Float64Array(48);
  halt: Halt | undefined;
  private readonly clock: Simulator['clock'];

  constructor(flash: Flash, onPins: (levels: number, nanos: number) => void) {
    const { rp2040: mcu, clock } = new Simulator();
    this.mcu = mcu;
    this.clock = clock;
    // rp2040js has no faults. It only logs what a real chip would stop at.
    const complain = (part: string, text: string): void => {
      if (!HARMLESS_COMPLAINT.test(text)) throw new Error(`${part}: ${text}`);
    };
    const ignore = (): void => undefined;
    mcu.logger = { debug: ignore, info: ignore, warn: complain, error: complain };
    // RAM does not start as zeros.
    mcu.sram.fill(0xa5);

    const { peripherals } = mcu;
    peripherals[PERIPHERAL.usb] = this.usb = new UsbController(mcu);
    peripherals[PERIPHERAL.cache] = peripherals[PERIPHERAL.qspi] = new Stub(mcu);
    // The one thing that is read through here is the flash's unique ID.
    let idByte = 0;
    peripherals[PERIPHERAL.ssi] = new Stub(mcu, (offset) =>
      offset === SSI.data ? (idByte += 17) : offset === SSI.status ? SSI.ready : 0,
    );
    const watchdog = peripherals[PERIPHERAL.watchdog] as unknown as Watchdog;
    watchdog.onWatchdogTrigger = (): void => {
      watchdog.alarm.enable = false;
      this.halt = 'watchdog';
    };
    installBootRom(mcu, flash, () => (this.halt = 'bootLoader'));
    timePio(mcu, onPins);

    if (!flash.isBootable) this.halt = 'bootLoader';
    mcu.core.VTOR = VECTOR_TABLE;
    mcu.core.reset();
  }

  get now(): number {
    return this.clock.nanos;
  }

  runUntil(end: number): void {
    const { mcu, clock, cycles } = this;
    const { core } = mcu;
    while (clock.nanos < end && !this.halt) {
      if (core.waiting) {
        this.sleepUntil(end);
      } else {
        const spent = core.executeInstruction();
        cycles[core.IPSR] += spent;
        clock.tick((spent * 1e9) / mcu.clkSys);
      }
    }
  }

  private sleepUntil(end: number): void {
    const { clock } = this;
    const { core } = this.mcu;
    clock.tick(0);
    // rp2040js would sleep on through an interrupt that was pending already.
    if (core.waiting && core.interruptsUpdated && core.checkForInterrupts()) core.waiting = false;
    if (core.waiting) clock.tick(Math.min(clock.nanosToNextAlarm || Infinity, end - clock.nanos));
  }
}
