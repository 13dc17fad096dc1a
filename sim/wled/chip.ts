import type { Quirks } from './quirks';
import type { Settings } from './settings';

/** The source of a stream, spelt as `lm` in /json/info. */
export type LiveMode = '' | 'UDP' | 'Hyperion' | 'tpm2.net' | 'DDP' | 'E1.31' | 'Art-Net';

export interface SimClock {
  now(): number;
  after(milliseconds: number, callback: () => void): { cancel(): void };
}

export interface Hardware {
  readonly version: string;
  readonly quirks: Quirks;
  readonly ledCount: number;
  readonly channels: 3 | 4;
  readonly settings: Settings;
  readonly clock: SimClock;
  onShow(pixels: Buffer): void;
  onCrash(): void;
}

export interface State {
  on: boolean;
  /** The last level above zero, also while off. */
  bri: number;
  ps: number;
  /** Live override: 0 none, 1 until the stream ends, 2 until reboot. */
  lor: number;
}

interface Stream {
  mode: LiveMode;
  sender: string;
  /** Undefined for a stream without a deadline. */
  deadline: { cancel(): void } | undefined;
  /** A stream lights a device that was off, until the next power or brightness command. */
  litWhileOff: boolean;
}

const ENDLESS_TIMEOUTS = [255_001, 65_000];
const SHORTEST_SHOW_GAP = 15;

/** WLED from one boot to the next: its state, realtime mode and single pixel buffer. */
export class Chip {
  readonly state: State;
  readonly bootedAt: number;
  stream: Stream | undefined;
  private readonly buffer: Buffer;
  private shownAt = -Infinity;
  private pendingShow: { cancel(): void } | undefined;
  private heldPreset: number | undefined;

  constructor(readonly hardware: Hardware) {
    this.state = { on: true, bri: hardware.settings.bootBrightness, ps: -1, lor: 0 };
    this.bootedAt = hardware.clock.now();
    this.buffer = Buffer.alloc(hardware.ledCount * hardware.channels);
  }

  /** 0 to 1: what master brightness, power and the brightness factor leave of a pixel. */
  get dimming(): number {
    const { forceMaxBrightness, brightnessFactor } = this.hardware.settings;
    if (this.streaming && forceMaxBrightness) return 1;
    const lit = this.state.on || this.stream?.litWhileOff;
    return lit ? Math.min((this.state.bri / 255) * (brightnessFactor / 100), 1) : 0;
  }

  get streaming(): boolean {
    return this.stream !== undefined && this.state.lor === 0;
  }

  /** Enters realtime mode or renews its deadline. Answers whether the packet may paint. */
  lock(mode: LiveMode, sender: string, timeout = this.hardware.settings.timeout): boolean {
    const { clock, quirks } = this.hardware;
    const before = this.stream;
    if (!before && this.state.lor === 0) this.buffer.fill(0);
    const stuck = before !== undefined && !before.deadline && quirks.stickyForever;
    before?.deadline?.cancel();
    this.stream = {
      mode,
      sender,
      deadline:
        stuck || ENDLESS_TIMEOUTS.includes(timeout)
          ? undefined
          : clock.after(timeout, () => this.exitRealtime()),
      litWhileOff: before?.litWhileOff ?? quirks.streamLightsWhenOff,
    };
    return this.streaming;
  }

  exitRealtime(): void {
    if (!this.stream) return;
    this.halt();
    if (this.state.lor === 1) this.state.lor = 0;
    this.showOwnEffect();
  }

  /** Paints whole pixels of `size` bytes. Most protocols stop at the LED count before the offset. */
  paint(first: number, data: Buffer, size: number, limit = this.hardware.ledCount): void {
    const { ledCount, channels, settings } = this.hardware;
    const count = Math.min(Math.floor(data.length / size), limit - first);
    for (let pixel = 0; pixel < count; pixel++) {
      const led = first + pixel + settings.offset;
      if (led < 0 || led >= ledCount) continue;
      const wired = this.placeOnWire(led);
      for (let channel = 0; channel < channels; channel++) {
        this.buffer[wired * channels + channel] = channel < size ? data[pixel * size + channel] : 0;
      }
    }
  }

  show(): void {
    this.shownAt = this.hardware.clock.now();
    this.hardware.onShow(Buffer.from(this.buffer));
  }

  /** DDP and DMX shows keep their distance. Packets that come meanwhile mix into the picture. */
  showSoon(): void {
    if (this.pendingShow) return;
    const wait = this.shownAt + SHORTEST_SHOW_GAP - this.hardware.clock.now();
    if (wait < 0) {
      this.show();
      return;
    }
    this.pendingShow = this.hardware.clock.after(wait, () => {
      this.pendingShow = undefined;
      this.show();
    });
  }

  showOwnEffect(): void {
    const { channels, settings } = this.hardware;
    this.state.ps = this.heldPreset ?? this.state.ps;
    this.heldPreset = undefined;
    this.buffer.fill(Buffer.from([...settings.ownColor, 0].slice(0, channels)));
    this.show();
  }

  /** Applies a JSON state command. */
  command({ on, bri, ps, lor, live }: Record<string, unknown>): void {
    const { state } = this;
    const wasOn = state.on;
    if (typeof bri === 'number') Object.assign(state, bri > 0 ? { on: true, bri } : { on: false });
    if (on === 't') state.on = !wasOn;
    if (typeof on === 'boolean') state.on = on;
    if (this.stream && (on !== undefined || bri !== undefined)) this.stream.litWhileOff = false;
    if (typeof lor === 'number') state.lor = lor;
    if (typeof ps === 'number') this.heldPreset = ps;
    if (live === false) this.exitRealtime();
    if (live === true && this.lock('', '', 65_000)) this.show();
    if (!this.streaming) this.showOwnEffect();
  }

  /** Ends the stream and its timers without showing anything. */
  halt(): void {
    this.stream?.deadline?.cancel();
    this.pendingShow?.cancel();
    this.stream = this.pendingShow = undefined;
  }

  private placeOnWire(led: number): number {
    const { quirks, settings } = this.hardware;
    const maps = quirks.matrices && (settings.respectLedMaps || !quirks.mapsAreOptional);
    if (!maps || !settings.matrix?.serpentine) return led;
    const { width, height } = settings.matrix;
    const row = Math.floor(led / width);
    return row < height && row % 2 === 1 ? (row + 1) * width - 1 - (led % width) : led;
  }
}
