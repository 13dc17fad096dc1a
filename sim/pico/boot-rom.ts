import type { RP2040 } from 'rp2040js';
import type { Flash } from './flash';

/** Where the ROM keeps the address of its look-up function. */
const LOOKUP_POINTER = 0x18;
const FIRST_FUNCTION = 0x100;
const RAM_START = 0x20000000;
const BREAKPOINT = 0xbe00;
const RETURN = 0x4770;

/**
 * Stands in for the functions of the boot ROM that the SDK calls, since the ROM may not be shipped.
 * Each is a breakpoint, at which it is carried out here, and a return.
 */
export function installBootRom(mcu: RP2040, flash: Flash, onBootLoader: () => void): void {
  const { core, clock } = mcu;
  const { registers } = core;
  const wake = clock.createAlarm(() => (core.waiting = false));

  const mapFlash = (memory: Uint8Array): void => {
    Object.assign(mcu, { flash: memory, flashView: new DataView(memory.buffer) });
  };
  /** Sleeps at the breakpoint until the flash is done, so that interrupts run meanwhile. */
  const awaitFlash = (begin: () => void): void => {
    if (flash.busyUntil === undefined) begin();
    const left = (flash.busyUntil ?? 0) - clock.nanos;
    if (left > 0) {
      core.PC -= 2;
      core.waiting = true;
      wake.schedule(left);
    } else {
      flash.stop(clock.nanos);
    }
  };
  const lookUp = (): void => {
    const code = String.fromCharCode(registers[1] & 0xff, registers[1] >> 8);
    const index = Object.keys(functions).indexOf(code);
    if (index < 0) throw new Error(`The firmware looked up ${code}, which this ROM lacks`);
    registers[0] = FIRST_FUNCTION + 4 * index + 1;
  };
  const functions: Record<string, () => void> = {
    lookUp,
    IF: () => undefined,
    // From here until the cache is flushed, reading the flash is a fault.
    EX: () => mapFlash(new Uint8Array(0)),
    FC: () => mapFlash(flash.memory),
    RE: () => awaitFlash(() => flash.erase(registers[0], registers[1], clock.nanos)),
    RP: () =>
      awaitFlash(() => {
        const from = registers[1] - RAM_START;
        flash.program(registers[0], mcu.sram.slice(from, from + registers[2]), clock.nanos);
      }),
    UB: onBootLoader,
  };

  const bodies = Object.values(functions);
  mcu.bootrom[LOOKUP_POINTER / 4] = FIRST_FUNCTION + 1;
  bodies.forEach((_, index) => {
    mcu.bootrom[FIRST_FUNCTION / 4 + index] = (RETURN << 16) | BREAKPOINT | index;
  });
  mcu.onBreak = (index): void => {
    if (core.PC >= RAM_START) throw new Error(`The firmware panicked at ${core.PC.toString(16)}`);
    bodies[index]();
  };
  mapFlash(flash.memory);
}
