import { EEPROMMemoryBackend } from 'avr8js';
import { CYCLES_PER_MILLI } from './time';

const EEPROM_BYTES = 1024;
export const EEPROM_WRITE_CYCLES = 3.4 * CYCLES_PER_MILLI;

/** An EEPROM that counts its writes, and spoils the cell being written when the power fails. */
export class Eeprom extends EEPROMMemoryBackend {
  writes = 0;
  private lastWrite = { address: 0, end: 0 };

  constructor(private readonly now: () => number) {
    super(EEPROM_BYTES);
  }

  override writeMemory(address: number, value: number): void {
    super.writeMemory(address, value);
    this.writes++;
    this.lastWrite = { address, end: this.now() + EEPROM_WRITE_CYCLES };
  }

  cutPower(): void {
    const { address, end } = this.lastWrite;
    // Any value may be left. This one differs from cut to cut, and repeats from run to run.
    if (this.now() < end) this.memory[address] = (end - this.now()) % 251;
    this.lastWrite.end = 0;
  }
}
