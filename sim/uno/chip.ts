import * as avr from 'avr8js';
import { EEPROM_WRITE_CYCLES, type Eeprom } from './eeprom';
import type { Line } from './line';
import { SelfProgramming } from './self-programming';
import type { Strip } from './strip';
import { CYCLES_PER_SECOND } from './time';
import { Uart } from './uart';
import { attachWatchdog } from './watchdog';

const SRAM_BYTES = 2048;
const [DDRB, DDRD, PORTD, SMCR, MCUSR] = [0x24, 0x2a, 0x2b, 0x53, 0x54];
const DATA_PIN = 1 << 6;
const SPI_PINS = (1 << 3) | (1 << 5);
const SLEEP_ENABLED = 0x01;
const [SEI, RETI, SLEEP, SPM] = [0x9478, 0x9518, 0x9588, 0x95e8];
/** Entering an interrupt takes 4 cycles, of which avr8js counts 2; waking takes 4 more. */
const [UNCOUNTED_ENTRY_CYCLES, WAKE_CYCLES] = [2, 4];

const RESET_FLAGS = { power: 0x01, pin: 0x02, watchdog: 0x08 };
export type ResetCause = keyof typeof RESET_FLAGS;

/** All that outlasts a reset. */
export interface Wiring {
  flash: Uint8Array;
  /** The bootloader's first byte, if there is one. */
  bootAddress: number | undefined;
  eeprom: Eeprom;
  rx: Line;
  tx: Line;
  strip: Strip;
}

/** avr8js keeps its event queue private, but sleep must skip ahead to the first event. */
interface EventQueue {
  nextClockEvent: {
    cycles: number;
    callback: () => void;
    next: EventQueue['nextClockEvent'];
  } | null;
}

/** An ATmega328P from one reset to the next: avr8js, corrected where it differs from the chip. */
export class Chip {
  readonly cpu: avr.CPU;
  readonly uart: Uart;
  private state: 'running' | 'asleep' | 'watchdog fired' = 'running';
  private readonly selfProgramming: SelfProgramming;

  constructor(wiring: Wiring, cause: ResetCause, cycles: number) {
    const { flash, bootAddress } = wiring;
    const cpu = (this.cpu = new avr.CPU(new Uint16Array(flash.buffer), SRAM_BYTES));
    cpu.cycles = cycles;
    cpu.pc = (bootAddress ?? 0) / 2;
    cpu.data[MCUSR] = RESET_FLAGS[cause];

    this.uart = new Uart(cpu, wiring.rx, wiring.tx);
    this.selfProgramming = new SelfProgramming(cpu, (bootAddress ?? flash.length) / 2);
    for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) {
      new avr.AVRTimer(cpu, timer);
    }
    new avr.AVREEPROM(cpu, wiring.eeprom, {
      ...avr.eepromConfig,
      eraseCycles: EEPROM_WRITE_CYCLES / 2,
      writeCycles: EEPROM_WRITE_CYCLES / 2,
    });
    attachWatchdog(cpu, () => (this.state = 'watchdog fired'));
    connectStrip(cpu, wiring.strip);
  }

  /** Runs up to the cycle `end`, or until the watchdog calls for a reset. */
  runUntil(end: number): 'done' | 'watchdog' {
    const { cpu } = this;
    const { avrInstruction } = avr;
    const queue = cpu as unknown as EventQueue;
    while (cpu.cycles < end && this.state !== 'watchdog fired') {
      let interruptible = true;
      if (this.state === 'asleep') {
        const wake = cpu.nextInterrupt >= 0 ? 0 : (queue.nextClockEvent?.cycles ?? end);
        cpu.cycles = Math.max(cpu.cycles + 1, Math.min(wake, end));
      } else {
        const opcode = cpu.progMem[cpu.pc];
        avrInstruction(cpu);
        if (opcode === SLEEP && cpu.data[SMCR] & SLEEP_ENABLED) this.state = 'asleep';
        else if (opcode === SPM) this.selfProgramming.execute();
        // The chip always runs one more instruction after these two.
        else interruptible = opcode !== SEI && opcode !== RETI;
      }
      while (queue.nextClockEvent && queue.nextClockEvent.cycles <= cpu.cycles) {
        const { callback, next } = queue.nextClockEvent;
        queue.nextClockEvent = next;
        callback();
      }
      if (cpu.nextInterrupt >= 0 && interruptible && cpu.interruptsEnabled) this.enterInterrupt();
    }
    return this.state === 'watchdog fired' ? 'watchdog' : 'done';
  }

  private enterInterrupt(): void {
    this.cpu.tick();
    this.cpu.cycles += UNCOUNTED_ENTRY_CYCLES;
    if (this.state !== 'asleep') return;
    this.cpu.cycles += WAKE_CYCLES;
    this.state = 'running';
  }
}

/** Pin 6 carries one-wire data, and pins 11 and 13 carry SPI, if they are set as outputs. */
function connectStrip(cpu: avr.CPU, strip: Strip): void {
  cpu.writeHooks[PORTD] = (value, old): void => {
    if ((value ^ old) & cpu.data[DDRD] & DATA_PIN) strip.edge((value & DATA_PIN) !== 0, cpu.cycles);
  };
  const spi = new avr.AVRSPI(cpu, avr.spiConfig, CYCLES_PER_SECOND);
  spi.onByte = (value): void => {
    const understood = spi.isMaster && spi.spiMode === 0 && spi.dataOrder === 'msbFirst';
    if (understood && (cpu.data[DDRB] & SPI_PINS) === SPI_PINS) {
      strip.clockedByte(value, cpu.cycles, spi.transferCycles);
    }
    cpu.addClockEvent(() => spi.completeTransfer(0), spi.transferCycles);
  };
}
