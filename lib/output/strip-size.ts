import { InputError } from '../base/errors';
import { type Channels, MAX_LEDS } from '../frame/frame';
import type { Layout } from '../layout/layout';
import { plainRowsLayout } from '../layout/matrix';
import type { DeviceMatrix, Link, StripShape } from './link';
import type { StageSettings } from './settings';

/** What a layer's content says of the strip. */
export interface Claim {
  /** The LED up to which it reaches; 0 if it fills whatever there is. */
  readonly reach: number;
  readonly channels: Channels;
  /**
   * Where that length comes from: the user's setting of the node or its source, the guess of a
   * source that has learnt none from this strip, or just this frame, which may be a short one.
   */
  readonly basis: 'setting' | 'guess' | 'frame';
}

/** Decides the strip's shape: from the user, else the device, else the layers' frames. */
export class StripSize {
  private readonly claims = new Map<object, Claim>();
  /** Layers whose next frame replaces their claim even if it is shorter. */
  private readonly redeployed = new Set<object>();
  private longest: Claim | undefined;
  private knownRows: Layout | undefined;
  private mostChannels: Channels;

  constructor(
    private readonly link: Link,
    private readonly settings: StageSettings,
  ) {
    this.mostChannels = settings.colorOrder.length === 4 ? 4 : 3;
  }

  get knownLedCount(): number | undefined {
    return this.settings.ledCount ?? this.link.ledCount;
  }

  get matrix(): DeviceMatrix | undefined {
    return this.link.matrix;
  }

  /** The plain rows in which a matrix takes its frames, if it follows its wiring itself. */
  get rows(): Layout | undefined {
    const { matrix } = this.link;
    if (!matrix?.mapsItself || matrix.width * matrix.height > MAX_LEDS) return undefined;
    const image = this.knownRows?.image;
    const isSame = image?.width === matrix.width && image.height === matrix.height;
    if (!isSame) this.knownRows = plainRowsLayout(matrix);
    return this.knownRows;
  }

  get isLearning(): boolean {
    return this.link.isLearning ?? false;
  }

  /** True while nothing at all tells the length. */
  get isAssumed(): boolean {
    return this.knownLedCount === undefined && (this.longest?.basis ?? 'guess') === 'guess';
  }

  get shape(): StripShape {
    return this.shapeWith(this.longest?.reach, this.mostChannels);
  }

  /** Makes room for a layer's content, unless the link could then not carry the strip. */
  admit(layer: object, told: Claim): void {
    const known = this.knownLedCount ?? Infinity;
    const claim = told.reach > known ? { ...told, reach: known } : told;
    const before = this.claims.get(layer);
    const mayShrink = claim.basis !== 'frame' || this.redeployed.has(layer);
    const counts = claim.reach > (mayShrink ? 0 : (before?.reach ?? 0));
    const isNews = counts && (claim.reach !== before?.reach || claim.basis !== before.basis);
    const longest = isNews ? this.longestWith(layer, claim) : this.longest;
    const mostChannels = claim.channels === 4 ? 4 : this.mostChannels;
    const shape = this.shapeWith(longest?.reach, mostChannels);
    if (shape.ledCount > MAX_LEDS) {
      throw new InputError(
        `The frame reaches LED ${claim.reach}, but a strip has ${MAX_LEDS} at most.`,
      );
    }
    this.link.checkFits(shape);
    if (isNews) this.claims.set(layer, claim);
    if (counts) this.redeployed.delete(layer);
    this.longest = longest;
    this.mostChannels = mostChannels;
  }

  /** After a deploy, whatever feeds a layer may have been made shorter. */
  expectChange(layer: object): void {
    this.redeployed.add(layer);
  }

  /** The last length that was told stays until another is. */
  forget(layer: object): void {
    this.claims.delete(layer);
    this.redeployed.delete(layer);
    this.longest = this.longestWith(layer, undefined) ?? this.longest;
  }

  private longestWith(layer: object, claim: Claim | undefined): Claim | undefined {
    let longest = claim;
    for (const [other, told] of this.claims) {
      if (other !== layer && told.reach > (longest?.reach ?? 0)) longest = told;
    }
    return longest;
  }

  private shapeWith(reach: number | undefined, channels: Channels): StripShape {
    return {
      ledCount: this.knownLedCount ?? reach ?? this.link.assumedLedCount,
      channels: this.link.channelsFor(channels),
    };
  }
}
