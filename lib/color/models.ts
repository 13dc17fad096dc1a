import convert from 'color-convert';
import { InputError } from '../base/errors';
import { clamp, describe } from '../base/values';
import { channelsAtXy } from './chromaticity';
import { type Color, colorOf } from './color';
import { readHue, readNumber } from './quantity';

/** Hue in degrees; saturation and value from 0 to 1. */
export function hsvToColor(hue: number, saturation: number, value = 1): Color {
  return colorOf(convert.hsv.rgb.raw(hue % 360, saturation * 100, value * 100));
}

/** The inverse of `hsvToColor`. It leaves out the white channel. */
export function colorToHsv({ r, g, b }: Color): { hue: number; saturation: number; value: number } {
  const [hue, saturation, value] = convert.rgb.hsv.raw(r, g, b);
  return { hue, saturation: saturation / 100, value: value / 100 };
}

interface Model {
  readonly parts: number;
  read(parts: readonly unknown[]): number[];
}

const CHANNEL_NAMES = ['Red', 'Green', 'Blue', 'White', 'White'];
const channels = (parts: readonly unknown[]): number[] =>
  parts.map((part, index) => readNumber(CHANNEL_NAMES[index], part, 255));
const percent = (name: string, value: unknown): number => readNumber(name, value, 100);
const axis = (value: unknown, limit: number): number => readNumber('An axis', value, limit, -limit);

/** color-convert has Oklab, scaled by 100, but its types do not say so. */
type Conversion = { rgb: { raw(...parts: number[]): number[] } };
const { oklab, oklch } = convert as unknown as Record<'oklab' | 'oklch', Conversion>;

/** Every way to give a colour as a few numbers, whether they come in text, a list or an object. */
const MODELS = {
  rgb: { parts: 3, read: channels },
  rgbw: { parts: 4, read: channels },
  rgbww: {
    parts: 5,
    read(parts): number[] {
      const [r, g, b, cold, warm] = channels(parts);
      return [r, g, b, Math.min(cold + warm, 255)];
    },
  },
  hs: {
    parts: 2,
    read: ([h, s]): number[] => convert.hsv.rgb.raw(readHue(h), percent('Saturation', s), 100),
  },
  hsv: {
    parts: 3,
    read: ([h, s, v]): number[] =>
      convert.hsv.rgb.raw(readHue(h), percent('Saturation', s), percent('Value', v)),
  },
  hsl: {
    parts: 3,
    read: ([h, s, l]): number[] =>
      convert.hsl.rgb.raw(readHue(h), percent('Saturation', s), percent('Lightness', l)),
  },
  hwb: {
    parts: 3,
    read: ([h, w, b]): number[] =>
      convert.hwb.rgb.raw(readHue(h), percent('Whiteness', w), percent('Blackness', b)),
  },
  xy: {
    parts: 2,
    read: ([x, y]): number[] => channelsAtXy(readNumber('x', x, 1), readNumber('y', y, 1)),
  },
  lab: {
    parts: 3,
    read: ([l, a, b]): number[] =>
      convert.lab.rgb.raw(percent('Lightness', l), axis(a, 125), axis(b, 125)),
  },
  lch: {
    parts: 3,
    read: ([l, c, h]): number[] =>
      convert.lch.rgb.raw(percent('Lightness', l), readNumber('Chroma', c, 150), readHue(h)),
  },
  oklab: {
    parts: 3,
    read: ([l, a, b]): number[] =>
      oklab.rgb.raw(readNumber('Lightness', l, 1) * 100, axis(a, 0.4) * 100, axis(b, 0.4) * 100),
  },
  oklch: {
    parts: 3,
    read: ([l, c, h]): number[] =>
      oklch.rgb.raw(
        readNumber('Lightness', l, 1) * 100,
        readNumber('Chroma', c, 0.4) * 100,
        readHue(h),
      ),
  },
} satisfies Record<string, Model>;

export type ModelName = keyof typeof MODELS;

export function isModelName(name: string): name is ModelName {
  return Object.hasOwn(MODELS, name);
}

export function partCountOf(name: ModelName): number {
  return MODELS[name].parts;
}

export function colorInModel(name: ModelName, parts: readonly unknown[]): Color {
  const model: Model = MODELS[name];
  if (parts.length !== model.parts) {
    throw new InputError(`${name} takes ${model.parts} numbers, but got ${describe(parts)}.`);
  }
  // Lab and its kin reach colours that no LED can show. Array.from turns holes into undefined.
  return colorOf(model.read(Array.from(parts)).map((channel) => clamp(channel, 0, 255)));
}
