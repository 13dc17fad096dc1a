import { type Frame, frameOf, ledCountOf, type Samples, samplesOf } from '../frame/frame';

/** Frames are not linear in light: this is the curve that the gamma node applies by default. */
const GAMMA = 2.6;
const TURN = 2 * Math.PI;

/** A picture in Oklch, with lightness, chroma, hue in radians and the white channel for each LED. */
interface Picture {
  readonly frame: Frame;
  readonly parts: Float32Array;
}
const PARTS = 4;

/**
 * Blends from one picture to another, which may move. Lightness changes evenly to the eye, and hue
 * goes round the colour circle, where a straight line between two colours would cut through grey.
 */
export class Crossfade {
  private readonly from: Picture;
  private to: Picture | undefined;
  /** How far each LED's hue turns. Remembered, so that a moving picture cannot flip its direction. */
  private turns = new Float32Array(0);

  constructor(from: Frame) {
    this.from = pictureOf(from);
  }

  /** The blend at a progress from 0 to 1. It has the most LEDs, channels and bits of the two. */
  toward(target: Frame, progress: number): Frame {
    if (this.to?.frame !== target) this.to = pictureOf(target);
    const { from, to } = this;
    const count = Math.max(ledCountOf(from.frame), ledCountOf(target));
    const channels = from.frame.channels === 4 ? 4 : target.channels;
    const isDeep = from.frame.depth === 16 || target.depth === 16;
    const full = isDeep ? 0xffff : 0xff;
    const samples = isDeep ? new Uint16Array(count * channels) : Buffer.alloc(count * channels);
    if (this.turns.length !== count) this.turns = new Float32Array(count);

    const mix = (one: number, other: number): number => one + (other - one) * progress;
    for (let led = 0; led < count; led++) {
      const old = offsetOf(from, led);
      const fresh = offsetOf(to, led);
      const turn = to.parts[fresh + 2] - from.parts[old + 2];
      this.turns[led] = turn - TURN * Math.round((turn - this.turns[led]) / TURN);
      const chroma = mix(from.parts[old + 1], to.parts[fresh + 1]);
      // Black and white have no hue to speak of, so each end pulls on it by its chroma.
      const pull = chroma > 0 ? (to.parts[fresh + 1] * progress) / chroma : 0;
      const hue = from.parts[old + 2] + this.turns[led] * pull;
      const at = led * channels;
      writeRgb(samples, at, full, mix(from.parts[old], to.parts[fresh]), chroma, hue);
      if (channels === 4) {
        samples[at + 3] = Math.round(full * mix(from.parts[old + 3], to.parts[fresh + 3]));
      }
    }
    return frameOf(samples, channels, from.frame.fill && target.fill);
  }
}

/** Past its end a picture is black, for which `parts` ends with one LED to spare. */
function offsetOf({ frame, parts }: Picture, led: number): number {
  return frame.fill ? 0 : Math.min(led * PARTS, parts.length - PARTS);
}

// The matrices below are Björn Ottosson's definition of Oklab. color-convert has them too, but with
// sRGB's curve built in and several arrays allocated for each pixel.

function pictureOf(frame: Frame): Picture {
  const samples = samplesOf(frame);
  const count = ledCountOf(frame);
  const full = 2 ** frame.depth - 1;
  const parts = new Float32Array((count + 1) * PARTS);
  for (let led = 0; led < count; led++) {
    const at = led * frame.channels;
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
    parts[led * PARTS + 3] = frame.channels === 4 ? samples[at + 3] / full : 0;
  }
  return { frame, parts };
}

function writeRgb(
  samples: Samples,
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
  samples[at] = encode(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s, full);
  samples[at + 1] = encode(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s, full);
  samples[at + 2] = encode(-0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s, full);
}

function cube(value: number): number {
  return value * value * value;
}

/** Rounding errors below this much light would show as a step or two in a channel that is off. */
const NO_LIGHT = 3e-7;

function encode(light: number, full: number): number {
  return light < NO_LIGHT ? 0 : Math.round(full * Math.min(light, 1) ** (1 / GAMMA));
}
