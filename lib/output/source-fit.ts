import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import type { Layout } from '../layout/layout';
import { isRewiredMatrix } from '../layout/matrix';
import type { Need } from '../source/need';
import type { Origin, Receiver } from '../source/receiver';
import type { Placement } from './placement';
import type { StripSize } from './strip-size';

/** A script must start again to draw at another size, and a node on the way may drop a frame. */
const PATIENCE = 5000;

interface Owner {
  readonly clock: Clock;
  readonly redraw: () => void;
  readonly warn: (kind: string, text: string) => void;
}

/** Tells a layer's sources the shape that it needs, and holds back pictures drawn for another. */
export class SourceFit {
  private state: 'fitting' | 'waiting' | 'given up' = 'fitting';
  private checkedLayout: Layout | undefined;
  private readonly alarm: Alarm;

  constructor(
    private readonly receiver: Receiver,
    private readonly placement: Placement,
    private readonly size: StripSize,
    private readonly owner: Owner,
  ) {
    this.alarm = new Alarm(owner.clock, () => {
      this.state = 'given up';
      owner.redraw();
    });
    this.tellNeed();
  }

  get isWaiting(): boolean {
    return this.state === 'waiting';
  }

  /** The layer now shows a picture from there, or nothing. */
  follow(origin: Origin | undefined): void {
    this.receiver.origin = origin;
    this.checkLength();
    this.checkWiring();
  }

  tellNeed(): void {
    if (this.receiver.setNeed(this.need()) || this.isWaiting) this.checkLength();
    this.checkedLayout = undefined;
    this.checkWiring();
  }

  private need(): Need | undefined {
    const ledCount = this.placement.pictureLengthOn(this.size.knownLedCount ?? Infinity);
    if (ledCount === 0 || ledCount === Infinity) return undefined;
    const { rows, knownLedCount = 0 } = this.size;
    const isMatrix = rows && this.placement.covers(rows.areas.length, knownLedCount);
    return { ledCount, layout: isMatrix ? rows : undefined };
  }

  private checkLength(): void {
    const { source, leds } = this.receiver.origin ?? {};
    const isUndecided = this.size.isLearning && !this.receiver.need;
    if (leds === undefined || (leds === source?.layout.areas.length && !isUndecided)) {
      if (this.state !== 'fitting') this.alarm.clear();
      this.state = 'fitting';
    } else if (this.state === 'fitting') {
      this.state = 'waiting';
      this.alarm.setAfter(PATIENCE);
    }
  }

  private checkWiring(): void {
    const { source, leds } = this.receiver.origin ?? {};
    const { matrix } = this.size;
    if (!matrix || !source || source.layout === this.checkedLayout) return;
    this.checkedLayout = source.layout;
    if (matrix.mapsItself && isRewiredMatrix(source.layout)) {
      this.owner.warn(
        'matrix',
        'WLED follows the wiring of its matrix by itself, and the layout does so too, so rows ' +
          "are reversed twice. Leave the source's layout empty.",
      );
    } else if (!matrix.mapsItself && leds !== undefined && source.layout.shape === 'line') {
      this.owner.warn(
        'matrix',
        'WLED is a matrix, but is drawn on as a strip. In its Sync settings tick "Respect LED ' +
          'Maps", or give the source a layout.',
      );
    }
  }
}
