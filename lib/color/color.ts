/** Whole numbers from 0 to 255. `w` is there only when the colour names a white channel. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
  readonly w?: number;
}

export const BLACK: Color = Object.freeze({ r: 0, g: 0, b: 0 });

export function isByte(value: unknown): value is number {
  return typeof value === 'number' && (value & 255) === value;
}

/** From three or four channel values, which are rounded. */
export function colorOf([r, g, b, ...white]: readonly number[]): Color {
  const rgb = { r: Math.round(r), g: Math.round(g), b: Math.round(b) };
  return white.length > 0 ? { ...rgb, w: Math.round(white[0]) } : rgb;
}

export function channelsOf({ r, g, b, w }: Color): number[] {
  return w === undefined ? [r, g, b] : [r, g, b, w];
}

/** From 0xRRGGBB or 0xWWRRGGBB. */
export function unpackColor(packed: number): Color {
  const rgb = { r: (packed >>> 16) & 255, g: (packed >>> 8) & 255, b: packed & 255 };
  return packed >>> 24 ? { ...rgb, w: packed >>> 24 } : rgb;
}

/** Every channel times a factor that leaves it within 255. */
export function dimColor(color: Color, factor: number): Color {
  return colorOf(channelsOf(color).map((channel) => channel * factor));
}

/** `#rrggbb` for a screen, which shows the white channel by adding it to the others. */
export function hexOf({ r, g, b, w = 0 }: Color): string {
  const pair = (channel: number): string =>
    Math.min(channel + w, 255)
      .toString(16)
      .padStart(2, '0');
  return `#${pair(r)}${pair(g)}${pair(b)}`;
}
