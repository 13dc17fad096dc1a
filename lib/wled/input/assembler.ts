import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import type { Piece, Run } from './decode';
import { PixelBuffer } from './pixel-buffer';

/** A packet of this many bytes was probably filled up, so that more of its frame may follow. */
const FULL_PACKET = 1200;
/** How long to wait for more of a DNRGB frame, in milliseconds. */
const SETTLE_AFTER_FULL = 100;
const SETTLE_AFTER_SHORT = 8;

/** Puts split frames together again, and tells when the picture is whole. */
export class Assembler {
  private readonly buffer: PixelBuffer;
  /** The bytes between which the unfinished frame has been painted. */
  private batch: { low: number; high: number } | undefined;
  /** The length of the last frame: DNRGB marks no end, but a packet that gets here is one. */
  private knownLength = Infinity;
  private senderPushes = false;
  private tpm2Parts: (Buffer | undefined)[] = [];
  private readonly settle: Alarm;

  constructor(
    clock: Clock,
    ledCount: number | undefined,
    private readonly onWhole: (buffer: PixelBuffer) => void,
  ) {
    this.buffer = new PixelBuffer(ledCount);
    this.settle = new Alarm(clock, () => this.finish());
  }

  add(piece: Piece): void {
    if (piece.kind === 'whole') this.addWhole(piece);
    else if (piece.kind === 'span') this.addSpan(piece);
    else if (piece.kind === 'warls') this.addEntries(piece.entries);
    else if (piece.kind === 'ddp') this.addDdp(piece, piece.push);
    else if (piece.kind === 'tpm2') this.addTpm2(piece.number, piece.total, piece.data);
    // A keep-alive: the picture stands.
    else this.finish();
  }

  /** The next stream starts from black, and may have another length. */
  reset(): void {
    this.settle.clear();
    this.buffer.clear();
    this.batch = undefined;
    this.knownLength = Infinity;
    this.senderPushes = false;
    this.tpm2Parts = [];
  }

  private addWhole(run: Run): void {
    this.buffer.paint(run);
    this.buffer.cutAt(run.data.length);
    this.finish();
  }

  private addEntries(entries: Buffer): void {
    for (let at = 0; at < entries.length; at += 4) {
      this.buffer.paint({
        channels: 3,
        offset: entries[at] * 3,
        data: entries.subarray(at + 1, at + 4),
      });
    }
    this.finish();
  }

  private addSpan(run: Run): void {
    if (this.overlapsBatch(run)) this.finish();
    this.paint(run);
    if (run.offset + run.data.length >= this.knownLength) this.finish();
    else
      this.settle.setAfter(run.data.length >= FULL_PACKET ? SETTLE_AFTER_FULL : SETTLE_AFTER_SHORT);
  }

  private addDdp(run: Run, push: boolean): void {
    this.senderPushes ||= push;
    if (this.overlapsBatch(run)) {
      // The next frame has begun. If the sender pushes, the end of the last one was lost.
      if (this.senderPushes) this.batch = undefined;
      else this.finish();
    }
    if (run.data.length > 0) this.paint(run);
    if (!push) return;
    if (this.batch?.low === 0) this.buffer.cutAt(this.batch.high);
    this.finish();
  }

  /** Joined by bytes, not LEDs: Hyperion's packets end in the middle of one. */
  private addTpm2(number: number, total: number, data: Buffer): void {
    if (number === 1 || total !== this.tpm2Parts.length) {
      this.tpm2Parts = new Array<undefined>(total).fill(undefined);
    }
    const parts = this.tpm2Parts;
    parts[number - 1] = data;
    if (!parts.every((part) => part !== undefined)) return;
    this.tpm2Parts = [];
    let offset = 0;
    for (const part of parts) {
      this.buffer.paint({ channels: 3, offset, data: part });
      offset += part.length;
    }
    this.buffer.cutAt(offset);
    this.finish();
  }

  private overlapsBatch({ offset, data }: Run): boolean {
    const { batch } = this;
    return (
      batch !== undefined &&
      data.length > 0 &&
      offset < batch.high &&
      offset + data.length > batch.low
    );
  }

  private paint(run: Run): void {
    this.buffer.paint(run);
    const { low = Infinity, high = 0 } = this.batch ?? {};
    this.batch = {
      low: Math.min(low, run.offset),
      high: Math.max(high, run.offset + run.data.length),
    };
  }

  private finish(): void {
    this.settle.clear();
    this.batch = undefined;
    const { length } = this.buffer.pixels;
    if (length === 0) return;
    this.knownLength = length;
    this.onWhole(this.buffer);
  }
}
