// The colour maths of Adafruit's NeoPixel library, under its names, so that sketches carry over.
// As in C, an argument that does not fit its 8 or 16 bits wraps round.

export const NEOPIXEL_GAMMA = 2.6;
const GAMMA = Uint8Array.from({ length: 256 }, (_, x) =>
  Math.round(255 * (x / 255) ** NEOPIXEL_GAMMA),
);
const SINE = Uint8Array.from({ length: 256 }, (_, x) =>
  Math.round(127.5 * (1 + Math.sin((x * Math.PI) / 128))),
);

/** The hue circle has six ramps of 255 steps. */
const HUE_STEPS = 6 * 255;

/** Packs channels as 0xWWRRGGBB. */
function Color(r: number, g: number, b: number, w = 0): number {
  return (((w & 255) << 24) | ((r & 255) << 16) | ((g & 255) << 8) | (b & 255)) >>> 0;
}

/** A packed colour from a hue of 0 to 65535, once round the circle, and two values of 0 to 255. */
function ColorHSV(hue: number, saturation = 255, value = 255): number {
  const step = ((hue & 0xffff) * HUE_STEPS + 0x8000) >> 16;
  const channel = (peakStep: number): number => {
    const apart = Math.abs(step - peakStep);
    const pure = Math.min(Math.max(510 - Math.min(apart, HUE_STEPS - apart), 0), 255);
    const paled = ((pure * ((saturation & 255) + 1)) >> 8) + 255 - (saturation & 255);
    return (paled * ((value & 255) + 1)) >> 8;
  };
  return Color(channel(0), channel(510), channel(1020));
}

/** One period of a sine from 0 to 255, as `x` goes from 0 to 256. */
function sine8(x: number): number {
  return SINE[x & 255];
}

/** Gamma 2.6 on one channel. */
function gamma8(x: number): number {
  return GAMMA[x & 255];
}

/** Gamma 2.6 on each channel of a packed colour. */
function gamma32(packed: number): number {
  return Color(gamma8(packed >>> 16), gamma8(packed >>> 8), gamma8(packed), gamma8(packed >>> 24));
}

/** The `NEO_*` constant for an order such as `"GRB"`: two bits each for where W, R, G and B go. */
function str2order(order: string): number {
  const letters = order.toLowerCase();
  const place = (letter: string): number => Math.max(letters.lastIndexOf(letter), 0) & 3;
  // A strip with no white is marked by giving white the place of red.
  const white = place(letters.includes('w') ? 'w' : 'r');
  return (white << 6) | (place('r') << 4) | (place('g') << 2) | place('b');
}

export interface StripOptions {
  /** 3 for RGB (the default), 4 for RGBW. */
  readonly channels?: 3 | 4;
  /** Called by `show()` with R,G,B(,W) per LED, in a new array each time. */
  readonly show?: (pixels: Uint8Array) => void;
}

/** Pixels in memory, with the methods of an `Adafruit_NeoPixel`. */
export class Strip {
  private readonly colors: Uint32Array;
  private readonly channels: 3 | 4;
  private readonly onShow: StripOptions['show'];
  private brightness = 255;

  constructor(ledCount: number, { channels = 3, show }: StripOptions = {}) {
    this.colors = new Uint32Array(ledCount);
    this.channels = channels;
    this.onShow = show;
  }

  numPixels(): number {
    return this.colors.length;
  }

  /** Takes a packed colour or separate channels. A pixel beyond the strip is ignored. */
  setPixelColor(index: number, packedOrRed: number, g?: number, b = 0, w = 0): void {
    const packed = g === undefined ? packedOrRed : Color(packedOrRed, g, b, w);
    this.colors[Math.trunc(index)] = this.channels === 4 ? packed : packed & 0xffffff;
  }

  /** The colour as it was set, whatever the brightness; 0 beyond the strip. */
  getPixelColor(index: number): number {
    return index >= 0 && index < this.colors.length ? this.colors[Math.trunc(index)] : 0;
  }

  /** A count of 0 fills to the end. */
  fill(packed = 0, first = 0, count = 0): void {
    const end = Math.min(count > 0 ? first + count : Infinity, this.colors.length);
    for (let index = Math.max(first, 0); index < end; index++) this.setPixelColor(index, packed);
  }

  clear(): void {
    this.colors.fill(0);
  }

  /** Goes round the hue circle `repeats` times along the strip, backwards if that is negative. */
  rainbow(firstHue = 0, repeats = 1, saturation = 255, value = 255, gammify = true): void {
    const count = this.colors.length;
    for (let index = 0; index < count; index++) {
      const hue = firstHue + Math.trunc((index * repeats * 65_536) / count);
      const packed = ColorHSV(hue, saturation, value);
      this.colors[index] = gammify ? gamma32(packed) : packed;
    }
  }

  /** From 0 to 255. It acts when the strip is shown, so dimming and undimming loses nothing. */
  setBrightness(brightness: number): void {
    this.brightness = brightness & 255;
  }

  getBrightness(): number {
    return this.brightness;
  }

  /** Gives the pixels at the strip's brightness to the `show` callback, and returns them. */
  show(): Uint8Array {
    const { colors, channels } = this;
    const scale = this.brightness + 1;
    const pixels = new Uint8Array(colors.length * channels);
    for (let index = 0, at = 0; index < colors.length; index++, at += channels) {
      const packed = colors[index];
      pixels[at] = (((packed >>> 16) & 255) * scale) >> 8;
      pixels[at + 1] = (((packed >>> 8) & 255) * scale) >> 8;
      pixels[at + 2] = ((packed & 255) * scale) >> 8;
      if (channels === 4) pixels[at + 3] = ((packed >>> 24) * scale) >> 8;
    }
    this.onShow?.(pixels);
    return pixels;
  }
}

/** The functions, and `Strip` to make a strip with. */
export const neopixel = Object.freeze({
  Color,
  ColorHSV,
  sine8,
  gamma8,
  gamma32,
  str2order,
  Strip,
});

/** One object with the functions and a strip's methods, as a sketch's `strip` has both. */
export function neopixelWithStrip(
  ledCount: number,
  options?: StripOptions,
): Strip & typeof neopixel {
  return Object.assign(new Strip(ledCount, options), neopixel);
}
