import { Master } from './master';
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
  /** Other WLEDs are told to follow a change. */
  onNotify(): void;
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
}

const ENDLESS_TIMEOUTS = [255_001, 65_000];
const SHORTEST_SHOW_GAP = 15;
const PRESET_LOAD_TIME = 40;

/** WLED from one boot to the next: its state, realtime mode and single pixel buffer. */
export class Chip {
  readonly master: Master;
  readonly bootedAt: number;
  stream: Stream | undefined;
  private readonly buffer: Buffer;
  private shownAt = -Infinity;
  private pendingShow: { cancel(): void } | undefined;
  private override = 0;
  private preset = -1;
  private heldPreset: number | undefined;
  private pendingPreset: { cancel(): void } | undefined;

  constructor(readonly hardware: Hardware) {
    this.master = new Master(hardware);
    this.bootedAt = hardware.clock.now();
    this.buffer = Buffer.alloc(hardware.ledCount * hardware.channels);
  }

  get state(): State {
    return { ...this.master.reported, ps: this.preset, lor: this.override };
  }

  /** 0 to 1: what master brightness, power and the brightness factor leave of a pixel. */
  get dimming(): number {
    const { forceMaxBrightness, brightnessFactor } = this.hardware.settings;
    const level = this.streaming && forceMaxBrightness ? 255 : this.master.output;
    return Math.min((level / 255) * (brightnessFactor / 100), 1);
  }

  get streaming(): boolean {
    return this.stream !== undefined && this.override === 0;
  }

  /** Enters realtime mode or renews its deadline. Answers whether the packet may paint. */
  lock(mode: LiveMode, sender: string, timeout = this.hardware.settings.timeout): boolean {
    const { clock, quirks } = this.hardware;
    const before = this.stream;
    if (!before && this.override === 0) {
      this.buffer.fill(0);
      this.master.enterRealtime();
    }
    const stuck = before !== undefined && !before.deadline && quirks.stickyForever;
    before?.deadline?.cancel();
    this.stream = {
      mode,
      sender,
      deadline:
        stuck || ENDLESS_TIMEOUTS.includes(timeout)
          ? undefined
          : clock.after(timeout, () => this.exitRealtime()),
    };
    return this.streaming;
  }

  exitRealtime(): void {
    if (!this.stream) return;
    this.halt();
    if (this.override === 1) this.override = 0;
    this.master.exitRealtime();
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
    const { channels, settings, quirks } = this.hardware;
    if (!quirks.loadsPresetsInLoop) this.loadPreset();
    else if (this.heldPreset !== undefined) this.loadPresetSoon();
    this.buffer.fill(Buffer.from([...settings.ownColor, 0].slice(0, channels)));
    this.show();
  }

  /** Applies a JSON state command. */
  command(command: Record<string, unknown>): void {
    const { ps, lor, live } = command;
    this.master.set(command);
    if (typeof lor === 'number') this.override = lor;
    // With a preset, the power and brightness beside it are noted, but never reach the LEDs.
    if (typeof ps === 'number') this.heldPreset = ps;
    else this.master.apply(command);
    if (live === false) this.exitRealtime();
    if (live === true && this.lock('', '', 65_000)) this.show();
    if (!this.streaming) this.showOwnEffect();
    else if (!this.hardware.quirks.loadsPresetsInLoop) this.loadPreset();
  }

  /** Ends the stream and the timers without showing anything. */
  halt(): void {
    this.stream?.deadline?.cancel();
    this.pendingShow?.cancel();
    this.pendingPreset?.cancel();
    this.stream = this.pendingShow = this.pendingPreset = undefined;
  }

  private loadPreset(): void {
    if (this.heldPreset === undefined) return;
    this.preset = this.heldPreset;
    this.heldPreset = undefined;
    this.master.set(this.hardware.settings.presets[this.preset] ?? {});
    this.master.apply({});
  }

  private loadPresetSoon(): void {
    this.pendingPreset ??= this.hardware.clock.after(PRESET_LOAD_TIME, () => {
      this.pendingPreset = undefined;
      if (!this.streaming) this.loadPreset();
    });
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
