import type { Line } from '../port/line';

// STK500 version 1, the part that Arduino bootloaders know. A command ends with END; its answer is
// IN_SYNC, any results, OK.
const GET_SYNC = 0x30;
const ENTER_PROGRAMMING = 0x50;
const LEAVE_PROGRAMMING = 0x51;
const LOAD_ADDRESS = 0x55;
const PROGRAM_PAGE = 0x64;
const READ_PAGE = 0x74;
const READ_SIGNATURE = 0x75;
const FLASH_MEMORY = 0x46;
const END = 0x20;
const IN_SYNC = 0x14;
const OK = 0x10;

const RESET_PULSE = 250;
/** Optiboot blinks before it listens, and gives up if more than one command waits by then. */
const START_TIME = 200;
/** Both are well within the second after which a bootloader starts the sketch. */
const SYNC_PATIENCE = 600;
const SETTLING_TIME = 50;
const SYNC_ATTEMPTS = 3;
const ANSWER_PATIENCE = 3000;
/** More than any answer, so that a talkative sketch takes no memory. */
const MOST_HEARD = 1024;

/** Talks to an Arduino's bootloader. */
export class Stk500 {
  private heard = Buffer.of();

  constructor(private readonly line: Line) {
    line.received.subscribe((bytes) => {
      this.heard = Buffer.concat([this.heard, bytes]).subarray(-MOST_HEARD);
    });
  }

  /** Resets the board. Answers whether a bootloader spoke up at the line's baud rate. */
  async wake(): Promise<boolean> {
    const { line } = this;
    await line.setControlLines(false);
    await line.sleep(RESET_PULSE);
    await line.setControlLines(true);
    await line.sleep(START_TIME);
    for (let attempt = 0; attempt < SYNC_ATTEMPTS; attempt++) {
      this.send([GET_SYNC]);
      if (await line.until(() => this.heard.includes(Buffer.of(IN_SYNC, OK)), SYNC_PATIENCE)) {
        // An earlier attempt may yet be answered.
        await line.sleep(SETTLING_TIME);
        await this.command([ENTER_PROGRAMMING]);
        return true;
      }
    }
    return false;
  }

  readSignature(): Promise<Buffer> {
    return this.command([READ_SIGNATURE], 3);
  }

  async writePage(address: number, page: Buffer): Promise<void> {
    await this.seek(address);
    await this.command([PROGRAM_PAGE, page.length >> 8, page.length, FLASH_MEMORY, ...page]);
  }

  async readPage(address: number, length: number): Promise<Buffer> {
    await this.seek(address);
    return this.command([READ_PAGE, length >> 8, length, FLASH_MEMORY], length);
  }

  async startSketch(): Promise<void> {
    await this.command([LEAVE_PROGRAMMING]);
  }

  private async seek(address: number): Promise<void> {
    // In words, low byte first.
    await this.command([LOAD_ADDRESS, address >> 1, address >> 9]);
  }

  private async command(bytes: number[], resultLength = 0): Promise<Buffer> {
    const length = resultLength + 2;
    this.send(bytes);
    if (!(await this.line.until(() => this.heard.length >= length, ANSWER_PATIENCE))) {
      throw new Error('The bootloader stopped answering.');
    }
    if (this.heard[0] !== IN_SYNC || this.heard[length - 1] !== OK) {
      throw new Error("The bootloader's answer was garbled.");
    }
    return this.heard.subarray(1, length - 1);
  }

  private send(bytes: number[]): void {
    this.heard = Buffer.of();
    this.line.write(Buffer.from([...bytes, END]));
  }
}
