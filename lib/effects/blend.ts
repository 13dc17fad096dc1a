import type { Picture } from './picture';

/** Frames are not linear in light: this is the curve that the gamma node applies by default. */
const GAMMA = 2.6;
/** Oklab's lightness goes with this power of a frame's values. */
export const LIGHTNESS_POWER = GAMMA / 3;
const TURN = 2 * Math.PI;
const PARTS = 4;
/** Of an LED's strongest channel. It would show as a step or two in a channel that is off. */
const ROUNDING_ERROR = 3e-7;

/** The mixture at a part from 0 to 1. It has the most LEDs, channels and bits of the two. */
export type Blend = (from: Picture, to: Picture, part: number) => Picture;

/** Each value goes straight to its target, which is cheap. For 8-bit RGB, as effects draw it. */
export function straightBlend(): Blend {
  return (from, to, part): Picture => {
    const mixed = blankMixture(from, to, part);
    for (let at = 0; at < mixed.samples.length; at++) {
      const before = from.samples[at % from.samples.length];
      mixed.samples[at] = before + (to.samples[at % to.samples.length] - before) * part;
    }
    return mixed;
  };
}

/** Lightness changes evenly to the eye, and hue goes round the colour circle and not through grey. */
export function oklchBlend(): Blend {
  const converted = new WeakMap<Picture, Float64Array>();
  const convert = (picture: Picture): Float64Array => {
    const parts = converted.get(picture) ?? oklchOf(picture);
    converted.set(picture, parts);
    return parts;
  };
  /** How far each LED's hue turns. Remembered, so that a moving picture cannot flip its direction. */
  let turns = new Float32Array(0);

  return (from, to, part): Picture => {
    const mixed = blankMixture(from, to, part);
    const { samples, channels, depth } = mixed;
    const [before, after, full] = [convert(from), convert(to), 2 ** depth - 1];
    if (turns.length !== samples.length / channels)
      turns = new Float32Array(samples.length / channels);
    const mix = (one: number, other: number): number => one + (other - one) * part;
    for (let led = 0; led < turns.length; led++) {
      const old = from.fill ? 0 : Math.min(led * PARTS, before.length - PARTS);
      const fresh = to.fill ? 0 : Math.min(led * PARTS, after.length - PARTS);
      const turn = after[fresh + 2] - before[old + 2];
      turns[led] = turn - TURN * Math.round((turn - turns[led]) / TURN);
      const chroma = mix(before[old + 1], after[fresh + 1]);
      // Black and white have no hue to speak of, so each end pulls on it by its chroma.
      const pull = chroma > 0 ? (after[fresh + 1] * part) / chroma : 0;
      const hue = before[old + 2] + turns[led] * pull;
      writeRgb(samples, led * channels, full, mix(before[old], after[fresh]), chroma, hue);
      if (channels === 4) samples[led * 4 + 3] = full * mix(before[old + 3], after[fresh + 3]);
    }
    return mixed;
  };
}

function blankMixture(
  from: Picture,
  to: Picture,
  part: number,
): Picture & { samples: Float64Array } {
  const count = Math.max(from.samples.length / from.channels, to.samples.length / to.channels);
  const channels = from.channels === 4 ? 4 : to.channels;
  const [before, after] = [from.brightness || to.brightness, to.brightness || from.brightness];
  return {
    samples: new Float64Array(count * channels),
    channels,
    depth: from.depth === 16 ? 16 : to.depth,
    fill: from.fill && to.fill,
    brightness: before + (after - before) * part,
  };
}

// The matrices below are Björn Ottosson's definition of Oklab. color-convert has them too, but with
// sRGB's curve built in and several arrays allocated for each pixel.

/** Lightness, chroma, hue in radians and white for each LED, and then for one that is black. */
function oklchOf(picture: Picture): Float64Array {
  const { samples, channels, depth } = picture;
  const count = samples.length / channels;
  const full = 2 ** depth - 1;
  const parts = new Float64Array((count + 1) * PARTS);
  for (let led = 0; led < count; led++) {
    const at = led * channels;
    const red = (samples[at] / full) ** GAMMA;
    const green = (samples[at + 1] / full) ** GAMMA;
    const blue = (samples[at + 2] / full) ** GAMMA;
    const l = Math.cbrt(0.4122214708 * red + 0.5363325363 * green + 0.0514459929 * blue);
    const m = Math.cbrt(0.2119034982 * red + 0.6806995451 * green + 0.1073969566 * blue);
    const s = Math.cbrt(0.0883024619 * red + 0.2817188376 * green + 0.6299787005 * blue);
    const a = 1.9779984951 * l - 2.428592205 * m + 0.4505937099 * s;
    const b = 0.0259040371 * l + 0.7827717662 * m - 0.808675766 * s;
    parts[led * PARTS] = 0.2104542553 * l + 0.793617785 * m - 0.0040720468 * s;
    parts[led * PARTS + 1] = Math.sqrt(a * a + b * b);
    parts[led * PARTS + 2] = Math.atan2(b, a);
    parts[led * PARTS + 3] = channels === 4 ? samples[at + 3] / full : 0;
  }
  return parts;
}

function writeRgb(
  samples: Float64Array,
  at: number,
  full: number,
  lightness: number,
  chroma: number,
  hue: number,
): void {
  const a = chroma * Math.cos(hue);
  const b = chroma * Math.sin(hue);
  const l = cube(lightness + 0.3963377774 * a + 0.2158037573 * b);
  const m = cube(lightness - 0.1055613458 * a - 0.0638541728 * b);
  const s = cube(lightness - 0.0894841775 * a - 1.291485548 * b);
  const red = 4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s;
  const green = -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s;
  const blue = -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s;
  const least = ROUNDING_ERROR * Math.max(red, green, blue);
  samples[at] = red > least ? full * encode(red) : 0;
  samples[at + 1] = green > least ? full * encode(green) : 0;
  samples[at + 2] = blue > least ? full * encode(blue) : 0;
}

function cube(value: number): number {
  return value * value * value;
}

function encode(light: number): number {
  return Math.min(light, 1) ** (1 / GAMMA);
}
