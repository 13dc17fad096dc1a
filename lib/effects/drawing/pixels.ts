/** 0xRRGGBB: a colour that costs no allocation. */
export type Packed = number;

export const BLACK = 0x000000;
export const WHITE = 0xffffff;

export function put(pixels: Uint8Array, led: number, color: Packed): void {
  pixels[led * 3] = color >> 16;
  pixels[led * 3 + 1] = color >> 8;
  pixels[led * 3 + 2] = color;
}

export function fill(pixels: Uint8Array, color: Packed): void {
  for (let led = 0; led * 3 < pixels.length; led++) put(pixels, led, color);
}

/** `from` at an amount of 0 or less, `to` at 1 or more. */
export function mix(from: Packed, to: Packed, amount: number): Packed {
  if (amount <= 0) return from;
  if (amount >= 1) return to;
  const share = (amount * 256 + 0.5) | 0;
  const rest = 256 - share;
  // Red and blue lie far enough apart to share one multiplication.
  const redAndBlue = ((from & 0xff00ff) * rest + (to & 0xff00ff) * share + 0x800080) >>> 8;
  const green = ((from & 0x00ff00) * rest + (to & 0x00ff00) * share + 0x008000) >>> 8;
  return (redAndBlue & 0xff00ff) | (green & 0x00ff00);
}

export function dim(color: Packed, level: number): Packed {
  return mix(BLACK, color, level);
}

/** The brighter of each channel, for lights that overlap. */
export function lighten(one: Packed, other: Packed): Packed {
  return (
    Math.max(one & 0xff0000, other & 0xff0000) |
    Math.max(one & 0x00ff00, other & 0x00ff00) |
    Math.max(one & 0x0000ff, other & 0x0000ff)
  );
}

export function toHex(color: Packed): string {
  return `#${color.toString(16).padStart(6, '0')}`;
}

/** R,G,B from R,G,B,A. */
export function overBlack(rgba: Uint8Array): Uint8Array {
  const rgb = new Uint8Array((rgba.length / 4) * 3);
  for (let from = 0, to = 0; from < rgba.length; from += 4)
    for (let part = 0; part < 3; part++)
      rgb[to++] = (rgba[from + part] * rgba[from + 3]) / 255 + 0.5;
  return rgb;
}
