import { MUSIC_NUMBERS } from '../script-music';

const COMMANDS = ['resume', 'pause', 'stop'] as const;
type Command = (typeof COMMANDS)[number];

/** The two words at the start of the memory. */
const COMMAND = 0;
const HANDOVER = 1;
const MUSIC_OFFSET = 8;
const HEADER_BYTES = MUSIC_OFFSET + 8 * MUSIC_NUMBERS;
/** Set in the hand-over word, beside a slot's number, until that slot has been taken. */
const FRESH = 4;

/**
 * Memory shared by a script's thread and its supervisor, since a busy script reads no messages.
 * Frames pass through three slots: each side owns one and swaps it for the third, so neither ever
 * waits, and a flood only overwrites itself.
 */
export class Mailbox {
  /** Not locked: a script that reads it as it is written only gets some numbers 20 ms older. */
  readonly music: Float64Array;
  private readonly words: Int32Array;

  private constructor(
    readonly memory: SharedArrayBuffer,
    private ownSlot: number,
  ) {
    this.words = new Int32Array(memory, 0, 2);
    this.music = new Float64Array(memory, MUSIC_OFFSET, MUSIC_NUMBERS);
  }

  static forSupervisor(ledCount: number): Mailbox {
    return new Mailbox(new SharedArrayBuffer(HEADER_BYTES + 3 * ledCount * 3), 1);
  }

  static forScript(memory: SharedArrayBuffer): Mailbox {
    return new Mailbox(memory, 2);
  }

  get stopped(): boolean {
    return COMMANDS[Atomics.load(this.words, COMMAND)] === 'stop';
  }

  command(command: Command): void {
    Atomics.store(this.words, COMMAND, COMMANDS.indexOf(command));
    Atomics.notify(this.words, COMMAND);
  }

  blockWhilePaused(): void {
    const paused = COMMANDS.indexOf('pause');
    while (Atomics.load(this.words, COMMAND) === paused) Atomics.wait(this.words, COMMAND, paused);
  }

  /** Blocks for so long, and through any pause. A stop cuts it short. */
  block(milliseconds: number): void {
    const end = performance.now() + milliseconds;
    do {
      Atomics.wait(this.words, COMMAND, COMMANDS.indexOf('resume'), end - performance.now());
      this.blockWhilePaused();
    } while (!this.stopped && performance.now() < end);
  }

  /** True if the mailbox was empty, so that the other side needs to be told. */
  put(colors: Uint8Array): boolean {
    this.slot.set(colors);
    return (this.swap(FRESH) & FRESH) === 0;
  }

  take(): Uint8Array | undefined {
    if ((Atomics.load(this.words, HANDOVER) & FRESH) === 0) return undefined;
    this.swap(0);
    return this.slot.slice();
  }

  private swap(mark: number): number {
    const before = Atomics.exchange(this.words, HANDOVER, this.ownSlot | mark);
    this.ownSlot = before & ~FRESH;
    return before;
  }

  private get slot(): Uint8Array {
    const length = (this.memory.byteLength - HEADER_BYTES) / 3;
    return new Uint8Array(this.memory, HEADER_BYTES + this.ownSlot * length, length);
  }
}
