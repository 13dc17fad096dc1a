import { CYCLES_PER_MICRO, CYCLES_PER_MILLI } from './time';

/** The pause in µs that ends a frame. One-wire strips get that of the least patient parts. */
const LATCH_MICROS = { ws2812: 6, sk6812: 6, ws2801: 500, apa102: 100 };
/** A longer pulse is a one. */
const ONE_THRESHOLD = 0.55 * CYCLES_PER_MICRO;

export type StripType = keyof typeof LATCH_MICROS;

export interface StripOptions {
  /** Default: ws2812. An sk6812 has four channels. */
  type?: StripType;
  /** The order in which the LEDs take their colours. Default: GRB. */
  order?: string;
  /** Default: as many as the longest frame has reached. */
  leds?: number;
}

/** In µs. With no sample, `min` is Infinity and `max` is 0. */
export interface Range {
  min: number;
  max: number;
}

export interface PinTiming {
  zeroHigh: Range;
  oneHigh: Range;
  /** From one bit's start to the next one's. */
  bit: Range;
  /** Low times between bits, or pauses between clocked bytes. */
  gap: Range;
  /** The silence before the frame, in µs. */
  latch: number;
}

export interface StripFrame {
  /** R, G, B (and W) of each LED that the frame held. */
  pixels: Buffer;
  /** The bytes as they crossed the wire. */
  wire: Buffer;
  /** Bits after the last whole byte. */
  strayBits: number;
  /** In simulated milliseconds. */
  start: number;
  end: number;
  timing: PinTiming;
}

interface Transmission {
  start: number;
  bytes: number[];
  bits: number;
  timing: PinTiming;
}

/** An LED strip: decodes what the pins do into frames, and keeps the picture. */
export class Strip {
  /** R, G, B (and W) of each LED now. A new Buffer after every change. */
  pixels: Buffer;
  private readonly type: StripType;
  private transmission: Transmission | undefined;
  private roseAt = 0;
  private quietSince = -Infinity;
  private shifted = 0;

  constructor(
    private readonly options: StripOptions,
    private readonly onFrame: (frame: StripFrame) => void,
  ) {
    this.type = options.type ?? 'ws2812';
    this.pixels = Buffer.alloc((options.leds ?? 0) * this.channels);
  }

  get channels(): 3 | 4 {
    return this.type === 'sk6812' ? 4 : 3;
  }

  edge(high: boolean, cycle: number): void {
    if (this.clocked) return;
    if (high) {
      const { start, timing } = this.resume(cycle);
      if (cycle > start) widen(timing.bit, cycle - this.roseAt);
      this.roseAt = cycle;
      this.quietSince = Infinity;
    } else if (this.transmission) {
      const { bytes, timing } = this.transmission;
      const one = cycle - this.roseAt > ONE_THRESHOLD;
      widen(one ? timing.oneHigh : timing.zeroHigh, cycle - this.roseAt);
      this.shifted = ((this.shifted << 1) | (one ? 1 : 0)) & 0xff;
      if (++this.transmission.bits % 8 === 0) bytes.push(this.shifted);
      this.quietSince = cycle;
    }
  }

  clockedByte(value: number, cycle: number, duration: number): void {
    if (!this.clocked) return;
    const { bytes, timing } = this.resume(cycle);
    bytes.push(value);
    widen(timing.bit, duration / 8);
    this.quietSince = cycle + duration;
  }

  /** Shows what was received, if the wire has been quiet for long enough by `cycle`. */
  settle(cycle: number): void {
    const { transmission, quietSince } = this;
    if (!transmission || cycle - quietSince < LATCH_MICROS[this.type] * CYCLES_PER_MICRO) return;
    this.transmission = undefined;
    const wire = Buffer.from(transmission.bytes);
    const pixels = this.toRgb(this.type === 'apa102' ? unpackApa102(wire) : wire);
    const length = this.options.leds === undefined ? pixels.length : 0;
    this.pixels = Buffer.concat([this.pixels], Math.max(this.pixels.length, length));
    pixels.copy(this.pixels);
    this.onFrame({
      pixels,
      wire,
      strayBits: transmission.bits % 8,
      start: transmission.start / CYCLES_PER_MILLI,
      end: quietSince / CYCLES_PER_MILLI,
      timing: transmission.timing,
    });
  }

  /** A reset lets go of the data pin, wherever in a bit that falls. */
  release(cycle: number): void {
    this.quietSince = Math.min(this.quietSince, cycle);
  }

  cutPower(): void {
    this.transmission = undefined;
    this.quietSince = -Infinity;
    this.pixels = Buffer.alloc(this.pixels.length);
  }

  private get clocked(): boolean {
    return this.type === 'ws2801' || this.type === 'apa102';
  }

  private resume(cycle: number): Transmission {
    this.settle(cycle);
    const pause = cycle - this.quietSince;
    if (this.transmission) widen(this.transmission.timing.gap, pause);
    return (this.transmission ??= { start: cycle, bytes: [], bits: 0, timing: newTiming(pause) });
  }

  private toRgb(colors: Buffer): Buffer {
    const { channels } = this;
    const order = `${this.options.order ?? 'GRB'}W`;
    const places = ['R', 'G', 'B', 'W'].map((channel) => order.indexOf(channel));
    const pixels = Buffer.alloc(colors.length - (colors.length % channels));
    for (let at = 0; at < pixels.length; at++) {
      pixels[at] = colors[at - (at % channels) + places[at % channels]];
    }
    return pixels;
  }
}

/** 32 zero bits, then for each LED three set bits, a 5-bit brightness and three colours. */
function unpackApa102(wire: Buffer): Buffer {
  const colors: number[] = [];
  if (wire.length < 4 || wire.readUInt32BE(0) !== 0) return Buffer.alloc(0);
  for (let at = 4; at + 4 <= wire.length && wire[at] >= 0xe0; at += 4) {
    for (const value of wire.subarray(at + 1, at + 4)) colors.push((value * (wire[at] & 31)) / 31);
  }
  return Buffer.from(colors);
}

function newTiming(latch: number): PinTiming {
  const empty = (): Range => ({ min: Infinity, max: 0 });
  const ranges = { zeroHigh: empty(), oneHigh: empty(), bit: empty(), gap: empty() };
  return { ...ranges, latch: latch / CYCLES_PER_MICRO };
}

function widen(range: Range, cycles: number): void {
  const micros = cycles / CYCLES_PER_MICRO;
  if (micros < range.min) range.min = micros;
  if (micros > range.max) range.max = micros;
}
