/** Blends 16-bit levels from what is showing toward the newest picture. */
export class Smoother {
  private readonly origin: Uint16Array;
  private readonly target: Uint16Array;
  private startedAt = 0;
  private endsAt = 0;

  constructor(showing: Uint16Array) {
    this.origin = showing.slice();
    this.target = showing.slice();
  }

  isBlending(now: number): boolean {
    return now < this.endsAt;
  }

  /** Heads for these levels from the moment at which they came. */
  aimAt(levels: Uint16Array, since: number, duration: number): void {
    // A repeated picture must not restart the blend, or it would never arrive.
    if (Buffer.compare(bytesOf(levels), bytesOf(this.target)) === 0) return;
    this.blendInto(this.origin, since);
    this.target.set(levels);
    this.startedAt = since;
    this.endsAt = since + duration;
  }

  blendInto(result: Uint16Array, now: number): void {
    const { origin, target } = this;
    if (!this.isBlending(now)) {
      result.set(target);
      return;
    }
    const progress = (now - this.startedAt) / (this.endsAt - this.startedAt);
    for (let at = 0; at < result.length; at++) {
      result[at] = origin[at] + (target[at] - origin[at]) * progress + 0.5;
    }
  }
}

function bytesOf(levels: Uint16Array): Uint8Array {
  return new Uint8Array(levels.buffer, levels.byteOffset, levels.byteLength);
}
