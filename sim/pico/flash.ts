const FLASH_BYTES = 2 * 1024 * 1024;
const FLASH_START = 0x10000000;
const SECTOR_BYTES = 4096;
const PAGE_BYTES = 256;
/** The typical times of the Pico's W25Q16, in nanoseconds. */
const SECTOR_ERASE_TIME = 45e6;
const PAGE_PROGRAM_TIME = 0.4e6;
const UF2_BLOCK = 512;
const BOOT2_BYTES = 252;

interface Operation {
  start: number;
  end: number;
  /** Leaves the memory as it is after this share of the work. */
  apply(share: number): void;
}

/** Erasing sets bits, programming only clears them, and a power cut leaves either half done. */
export class Flash {
  readonly memory = new Uint8Array(FLASH_BYTES).fill(0xff);
  /** Sectors erased so far. */
  erasures = 0;
  /** While true, programming changes nothing. */
  isWornOut = false;
  private operation: Operation | undefined;

  /** Does what dropping the file onto the boot loader's drive does. */
  load(uf2: Buffer): void {
    for (let at = 0; at < uf2.length; at += UF2_BLOCK) {
      const word = (index: number): number => uf2.readUInt32LE(at + 4 * index);
      const found = [0, 1, 2, 4, 5, 6, 7, 127].map(word);
      const [index, blocks] = [at / UF2_BLOCK, uf2.length / UF2_BLOCK];
      const due = [0x0a324655, 0x9e5d5157, 0x2000, 256, index, blocks, 0xe48bff56, 0x0ab16f30];
      if (found.join() !== due.join()) throw new Error(`Block ${index} is no UF2 for an RP2040`);
      this.memory.set(uf2.subarray(at + 32, at + 32 + PAGE_BYTES), word(3) - FLASH_START);
    }
  }

  /** The boot ROM starts an image only if its first page ends with its CRC-32/MPEG-2. */
  get isBootable(): boolean {
    let crc = -1;
    for (const byte of this.memory.subarray(0, BOOT2_BYTES)) {
      crc ^= byte << 24;
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
    }
    return crc === new DataView(this.memory.buffer).getInt32(BOOT2_BYTES, true);
  }

  get busyUntil(): number | undefined {
    return this.operation?.end;
  }

  erase(offset: number, length: number, now: number): void {
    const bytes = this.span(offset, length, SECTOR_BYTES);
    const sectors = length / SECTOR_BYTES;
    this.erasures += sectors;
    // Each cell has its own moment of giving way.
    const apply = (share: number): void => {
      for (let bit = 0; bit < 8 * length; bit++) {
        if ((bit * 0.6180339887) % 1 < share) bytes[bit >> 3] |= 1 << (bit & 7);
      }
    };
    this.operation = { start: now, end: now + sectors * SECTOR_ERASE_TIME, apply };
  }

  program(offset: number, data: Uint8Array, now: number): void {
    const bytes = this.span(offset, data.length, PAGE_BYTES);
    const apply = (share: number): void => {
      for (let at = 0; at < share * data.length && !this.isWornOut; at++) bytes[at] &= data[at];
    };
    const end = now + (data.length / PAGE_BYTES) * PAGE_PROGRAM_TIME;
    this.operation = { start: now, end, apply };
  }

  /** Ends the operation, with as much of it done as there was time for. */
  stop(now: number): void {
    const { operation } = this;
    operation?.apply(Math.min(1, (now - operation.start) / (operation.end - operation.start)));
    this.operation = undefined;
  }

  private span(offset: number, length: number, unit: number): Uint8Array {
    if (offset % unit !== 0 || length % unit !== 0 || offset + length > FLASH_BYTES) {
      throw new Error(`Flash cannot take ${length} bytes at ${offset}`);
    }
    return this.memory.subarray(offset, offset + length);
  }
}
