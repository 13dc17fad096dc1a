import { kelvinToColor, readKelvin } from './chromaticity';
import { type Color, dimColor } from './color';
import { isNumberList, LONGEST_COLOR_TEXT, splitParts } from './color-text';
import { colorInModel, hsvToColor, type ModelName } from './models';
import type { Properties } from './properties';
import { areFractions, readNumber } from './quantity';

/** Reads a colour that sits inside another object. Undefined if it is an empty object. */
export type ReadNested = (value: unknown) => Color | undefined;

/** Keys that hold a whole colour, the most exact first, and what a list of numbers there means. */
const COLOR_KEYS: readonly (readonly [key: string, model?: ModelName])[] = [
  ['rgbwwcolor', 'rgbww'],
  ['rgbwcolor', 'rgbw'],
  ['rgbw', 'rgbw'],
  ['rgbcolor'],
  ['colorrgb'],
  ['rgb'],
  ['hex'],
  ['colorhex'],
  ['color'],
  ['color1'],
  ['colorname'],
  ['hscolor', 'hs'],
  ['hsv', 'hsv'],
  ['hsb', 'hsv'],
  ['hsbcolor', 'hsv'],
  ['hsl', 'hsl'],
  ['xycolor', 'xy'],
  ['xy', 'xy'],
];
const WHITE_MODES = ['colortemp', 'temp', 'ct'];

/** The colour that an object gives, before any brightness beside it; undefined if it gives none. */
export function colorFromObject(object: Properties, nested: ReadNested): Color | undefined {
  const color = isInWhiteMode(object)
    ? undefined
    : (exactColorIn(object, nested) ?? colorFromHue(object));
  if (color) return color;
  const kelvin = kelvinIn(object);
  return kelvin === undefined ? undefined : kelvinToColor(kelvin);
}

/** Lights report their last colour and their last white together, and a mode says which shows. */
export function isInWhiteMode(object: Properties): boolean {
  const mode = object.word('colormode', 'lightmode');
  return WHITE_MODES.includes(mode) && kelvinIn(object) !== undefined;
}

export function kelvinIn(object: Properties): number | undefined {
  const kelvin = object.get('kelvin', 'k', 'colortempkelvin', 'colortemperatureinkelvin');
  if (kelvin !== undefined) return readKelvin(kelvin, 'kelvin');
  const mireds = object.get('mireds', 'mired', 'mirek');
  if (mireds !== undefined) return readKelvin(mireds, 'mireds');
  const either = object.get('colortemp', 'colortemperature', 'ct');
  return either === undefined ? undefined : readKelvin(either);
}

/** A colour given whole, unlike a lone hue and saturation, which a light merges with what it has. */
export function exactColorIn(object: Properties, nested: ReadNested): Color | undefined {
  const color = fromChannels(object) ?? fromColorKey(object, nested) ?? fromCoordinates(object);
  const alpha = object.get('a', 'alpha');
  return color && alpha !== undefined ? dimColor(color, readNumber('Alpha', alpha, 1)) : color;
}

function fromChannels(object: Properties): Color | undefined {
  // Beside a hue, b is brightness, so b alone does not make a colour RGB.
  if (!object.has('r', 'red', 'g', 'green')) return undefined;
  const rgb = [object.get('r', 'red'), object.get('g', 'green'), object.get('b', 'blue')];
  if (!object.has('w', 'white', 'ww', 'c', 'cw')) return colorInModel('rgb', rgb);
  const whites = [object.get('c', 'cw') ?? 0, object.get('w', 'white', 'ww') ?? 0];
  return colorInModel('rgbww', [...rgb, ...whites]);
}

function fromColorKey(object: Properties, nested: ReadNested): Color | undefined {
  for (const [key, model] of COLOR_KEYS) {
    const value = object.get(key);
    if (value === undefined) continue;
    const parts = model && partsIn(value);
    const color = parts ? colorInModel(model, parts) : nested(value);
    if (color) return color;
  }
  return undefined;
}

function partsIn(value: unknown): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[];
  const isText = typeof value === 'string' && value.length <= LONGEST_COLOR_TEXT;
  return isText && isNumberList(value.trim()) ? splitParts(value) : undefined;
}

function fromCoordinates(object: Properties): Color | undefined {
  const hue = object.get('h', 'hue');
  const saturation = object.get('s', 'saturation');
  if (hue !== undefined && object.has('l', 'lightness')) {
    return fromCylinder('hsl', hue, saturation, object.get('l', 'lightness'));
  }
  if (hue !== undefined && object.has('v', 'value', 'b')) {
    return fromCylinder('hsv', hue, saturation, object.get('v', 'value', 'b'));
  }
  // Zigbee2MQTT gives both, and its xy is the coarser.
  const hasXy = object.has('x') && object.has('y') && hue === undefined;
  return hasXy ? colorInModel('xy', [object.get('x'), object.get('y')]) : undefined;
}

function colorFromHue(object: Properties): Color | undefined {
  const hue = object.get('h', 'hue');
  if (hue === undefined) return undefined;
  if (object.has('sat')) {
    // The Hue bridge's own scales.
    const degrees = (readNumber('hue', hue, 65_535) / 65_535) * 360;
    return hsvToColor(degrees, readNumber('sat', object.get('sat'), 254) / 254);
  }
  const saturation = object.get('s', 'saturation');
  if (saturation === undefined) return undefined;
  return fromCylinder('hsv', hue, saturation, object.get('brightness') ?? 100);
}

function fromCylinder(model: 'hsv' | 'hsl', hue: unknown, ...shares: unknown[]): Color {
  const percents = areFractions(...shares) ? shares.map((share) => Number(share) * 100) : shares;
  return colorInModel(model, [hue, ...percents]);
}
