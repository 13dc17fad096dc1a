/** A start bit, eight data bits and a stop bit. */
export const BITS_PER_BYTE = 10;
/** A receiver has a byte once it has sampled the middle of the stop bit. */
export const BITS_UNTIL_RECEIVED = 9.5;

interface Burst {
  start: number;
  end: number;
  bitTime: number;
  bytes: Uint8Array;
}

export interface Character {
  value: number;
  framingError: boolean;
}

/**
 * One direction of a serial cable, as a level over time. Sender and receiver each bring their own
 * bit time, so that a baud mismatch garbles bytes as it does on a wire.
 */
export class Line {
  private bursts: Burst[] = [];
  /** When the last queued byte has left. */
  freeAt = 0;

  /** Queues bytes back to back, from `earliest` or behind those already queued. */
  write(bytes: Uint8Array, earliest: number, bitTime: number): void {
    const start = Math.max(earliest, this.freeAt);
    this.freeAt = start + bytes.length * BITS_PER_BYTE * bitTime;
    this.bursts.push({ start, end: this.freeAt, bitTime, bytes });
  }

  /** The first falling edge from `after` on that lasts long enough to pass for a start bit. */
  nextStart(after: number, bitTime: number): number | undefined {
    for (const burst of this.bursts) {
      const first = Math.max(0, Math.ceil((after - burst.start) / burst.bitTime));
      for (let bit = first; bit < burst.bytes.length * BITS_PER_BYTE; bit++) {
        if (levelOf(burst, bit) === 1 || levelOf(burst, bit - 1) === 0) continue;
        const edge = burst.start + bit * burst.bitTime;
        if (this.levelAt(edge + bitTime / 2) === 0) return edge;
      }
    }
    return undefined;
  }

  sample(start: number, bitTime: number): Character {
    let value = 0;
    for (let bit = 0; bit < 8; bit++) value |= this.levelAt(start + (bit + 1.5) * bitTime) << bit;
    return { value, framingError: this.levelAt(start + BITS_UNTIL_RECEIVED * bitTime) === 0 };
  }

  /** The sender's bit time in the first burst from `after` on. */
  bitTimeAfter(after: number): number | undefined {
    return this.bursts.find(({ start }) => start >= after)?.bitTime;
  }

  forget(before: number): void {
    while (this.bursts.length > 0 && this.bursts[0].end <= before) this.bursts.shift();
  }

  /** Drops whatever is still queued. */
  cut(at: number): void {
    this.bursts = [];
    this.freeAt = at;
  }

  private levelAt(time: number): number {
    const burst = this.bursts.find(({ end }) => time < end);
    return burst ? levelOf(burst, Math.floor((time - burst.start) / burst.bitTime)) : 1;
  }
}

function levelOf({ bytes }: Burst, bit: number): number {
  const place = bit % BITS_PER_BYTE;
  if (bit < 0 || place === BITS_PER_BYTE - 1) return 1;
  return place === 0 ? 0 : (bytes[Math.floor(bit / BITS_PER_BYTE)] >> (place - 1)) & 1;
}
