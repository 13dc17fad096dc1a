import type { Frame } from '../frame/frame';

export interface SilenceRules {
  readonly blackIsSilent: boolean;
  readonly frozenIsSilent: boolean;
}

/** Spots a source that keeps sending with nothing to show, as a grabber does when the TV is off. */
export class SilenceDetector {
  private previous: Buffer | undefined;

  constructor(private readonly rules: SilenceRules) {}

  isSilent({ data }: Frame): boolean {
    if (this.rules.frozenIsSilent) {
      if (this.previous?.equals(data)) return true;
      // A copy, since a function node may draw its next picture into the same Buffer.
      this.previous = Buffer.from(data);
    }
    return this.rules.blackIsSilent && data.every((byte) => byte === 0);
  }

  /** The next frame is news, whatever it shows. */
  forget(): void {
    this.previous = undefined;
  }
}
