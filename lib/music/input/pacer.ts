import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import type { SoundFormat } from '../sound-format';

// Times are in milliseconds.
export const SLICE = 20;
/** Of what still waits when more comes, no more than this is kept. */
const LONGEST_WAIT = 4000;
/** Sound that has waited throughout this time is not needed to bridge the gaps between chunks. */
const REVIEW_EVERY = 2000;
/** Catching up is spread over several turns of the event loop. */
const MOST_SLICES_AT_ONCE = 8;

/** Hands sound on in slices, as fast as it would be heard, however it arrives. */
export class SoundPacer {
  /** When sound was last dropped for coming too fast. */
  droppedAt = -Infinity;
  private readonly frameBytes: number;
  private readonly sliceBytes: number;
  private readonly sliceTime: number;
  private readonly alarm: Alarm;
  /** The bytes from `start` to `end` wait. */
  private store: Buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  private nextSliceAt = -Infinity;
  private reviewAt = -Infinity;
  private leastWaiting = 0;

  constructor(
    { sampleRate, channels }: SoundFormat,
    private readonly clock: Clock,
    /** Gets the slices that are due: one, unless it is catching up. */
    private readonly onSlices: (slices: Buffer[]) => void,
  ) {
    const frames = Math.ceil((sampleRate * SLICE) / 1000);
    this.frameBytes = 2 * channels;
    this.sliceBytes = frames * this.frameBytes;
    this.sliceTime = (1000 * frames) / sampleRate;
    this.alarm = new Alarm(clock, () => this.handOn());
  }

  /** A chunk of any length is played to its end, unless more comes. */
  push(chunk: Buffer): void {
    const now = this.clock.now();
    const isIdle = this.waiting < this.sliceBytes;
    if (isIdle) this.nextSliceAt = Math.max(this.nextSliceAt, now);
    const excess = this.waiting - (LONGEST_WAIT / SLICE) * this.sliceBytes;
    if (excess > 0) {
      this.start += excess - (excess % this.frameBytes);
      this.droppedAt = now;
    }
    this.catchUp(now);
    this.append(chunk);
    if (isIdle) this.handOn();
  }

  /** For a stream that was joined in the middle of a sample. */
  skipByte(): void {
    if (this.waiting > 0) this.start++;
  }

  clear(): void {
    this.store = Buffer.alloc(0);
    this.start = this.end = this.leastWaiting = 0;
    this.alarm.clear();
  }

  private get waiting(): number {
    return this.end - this.start;
  }

  /** After a burst, or with a sound card whose clock is fast, the lights would stay late for good. */
  private catchUp(now: number): void {
    const lead =
      this.nextSliceAt - now + this.sliceTime * Math.floor(this.waiting / this.sliceBytes);
    this.leastWaiting = Math.min(this.leastWaiting, lead);
    if (now < this.reviewAt) return;
    this.nextSliceAt -= Math.max(this.leastWaiting, 0);
    this.leastWaiting = Infinity;
    this.reviewAt = now + REVIEW_EVERY;
  }

  private append(chunk: Buffer): void {
    if (this.waiting === 0) {
      // Not copied, since it may be a whole file. It is full, so it is never written to.
      [this.store, this.start, this.end] = [chunk, 0, chunk.length];
      return;
    }
    if (this.end + chunk.length > this.store.length) {
      const store = Buffer.allocUnsafe(2 * this.waiting + chunk.length);
      const end = this.store.copy(store, 0, this.start, this.end);
      [this.store, this.start, this.end] = [store, 0, end];
    }
    this.end += chunk.copy(this.store, this.end);
  }

  /** Lets go of a file that has been played. */
  private keepOnlyRest(): void {
    this.store = Buffer.from(this.store.subarray(this.start, this.end));
    [this.start, this.end] = [0, this.store.length];
  }

  private handOn(): void {
    const now = this.clock.now();
    const slices: Buffer[] = [];
    const hasSlice = (): boolean => this.waiting >= this.sliceBytes;
    while (hasSlice() && this.nextSliceAt <= now && slices.length < MOST_SLICES_AT_ONCE) {
      slices.push(this.store.subarray(this.start, (this.start += this.sliceBytes)));
      this.nextSliceAt += this.sliceTime;
    }
    if (hasSlice()) this.alarm.setAt(Math.max(this.nextSliceAt, now + SLICE / 2));
    else this.keepOnlyRest();
    if (slices.length > 0) this.onSlices(slices);
  }
}
