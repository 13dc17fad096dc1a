import type { CPU } from 'avr8js';
import { CYCLES_PER_MILLI } from './time';

const SPMCSR = 0x57;
const [SPMEN, PAGE_ERASE, PAGE_WRITE] = [0x01, 0x02, 0x04];
const OPERATION = 0x1f;
const Z = 30;
const PAGE_WORDS = 64;
const PAGE_CYCLES = 4.5 * CYCLES_PER_MILLI;

/** The SPM instruction, which avr8js lacks and a bootloader needs. */
export class SelfProgramming {
  private readonly page = new Uint16Array(PAGE_WORDS).fill(0xffff);

  /** Flash from the word `lockedFrom` on cannot be changed, as the Uno's lock bits have it. */
  constructor(
    private readonly cpu: CPU,
    private readonly lockedFrom: number,
  ) {}

  execute(): void {
    const { cpu, page } = this;
    const operation = cpu.data[SPMCSR] & OPERATION;
    const word = (cpu.dataView.getUint16(Z, true) >> 1) % cpu.progMem.length;
    const first = word - (word % PAGE_WORDS);
    const target = cpu.progMem.subarray(first, Math.min(first + PAGE_WORDS, this.lockedFrom));

    if (operation === SPMEN) page[word - first] = cpu.data16[0];
    if (operation === (SPMEN | PAGE_ERASE)) target.fill(0xffff);
    if (operation === (SPMEN | PAGE_WRITE)) {
      // Writing only clears bits, so a page that was not erased comes out wrong.
      target.set(target.map((old, index) => old & page[index]));
      page.fill(0xffff);
    }
    const duration = operation & (PAGE_ERASE | PAGE_WRITE) ? PAGE_CYCLES : 1;
    cpu.addClockEvent(() => (cpu.data[SPMCSR] &= ~OPERATION), duration);
  }
}
