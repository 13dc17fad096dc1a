import convert from 'color-convert';
import { InputError } from '../base/errors';
import { numberIn, type NumberRange } from '../base/fields';
import { describe } from '../base/values';
import { type Color, colorOf } from './color';

export const KELVIN: NumberRange = { min: 1000, max: 40_000 };
const MIREDS: NumberRange = { min: 1e6 / KELVIN.max, max: 1e6 / KELVIN.min };

/** So little light that sRGB is still proportional to it, at this many 8-bit steps per unit. */
const FAINT = 0.01;
const STEPS_PER_UNIT = (12.92 * 255) / 100;

/** The brightest sRGB channels, from 0 to 255 and not rounded, at a CIE 1931 chromaticity. */
export function channelsAtXy(x: number, y: number): number[] {
  const at = (light: number): number[] =>
    convert.xyz.rgb.raw(x * light, y * light, Math.max(1 - x - y, 0) * light);
  // color-convert clips each channel at full, which would shift the hue: so measure first.
  const strongest = Math.max(...at(FAINT)) / STEPS_PER_UNIT;
  return at((FAINT * 100) / strongest);
}

/** The same for a glowing black body, by Krystek's 1985 fit of its path through CIE 1960 uv. */
export function channelsAtKelvin(kelvin: number): number[] {
  const quadratic = (a: number, b: number, c: number): number => a + (b + c * kelvin) * kelvin;
  const u =
    quadratic(0.860117757, 1.54118254e-4, 1.28641212e-7) /
    quadratic(1, 8.42420235e-4, 7.08145163e-7);
  const v =
    quadratic(0.317398726, 4.22806245e-5, 4.20481691e-8) /
    quadratic(1, -2.89741816e-5, 1.61456053e-7);
  const divisor = 2 * u - 8 * v + 4;
  return channelsAtXy((3 * u) / divisor, (2 * v) / divisor);
}

export function kelvinToColor(kelvin: number): Color {
  return colorOf(channelsAtKelvin(kelvin));
}

export type TemperatureUnit = 'kelvin' | 'mireds' | 'either';

export const TEMPERATURES = `${KELVIN.min} to ${KELVIN.max} kelvin or ${MIREDS.min} to ${MIREDS.max} mireds`;

/** Whole kelvin. Senders use one key for both units, whose ranges meet only where they are equal. */
export function toKelvin(value: unknown, unit: TemperatureUnit = 'either'): number | undefined {
  const amount = typeof value === 'string' ? value.trim().replace(/k$/i, '') : value;
  const kelvin = unit === 'mireds' ? undefined : numberIn(amount, KELVIN);
  const mireds = unit === 'kelvin' ? undefined : numberIn(value, MIREDS);
  if (kelvin !== undefined) return Math.round(kelvin);
  return mireds === undefined ? undefined : Math.round(1e6 / mireds);
}

export function readKelvin(value: unknown, unit?: TemperatureUnit): number {
  const kelvin = toKelvin(value, unit);
  if (kelvin !== undefined) return kelvin;
  throw new InputError(
    `The colour temperature is ${describe(value)}, but must be ${TEMPERATURES}.`,
  );
}
