import { InputError } from '../base/errors';
import { describe, isRecord } from '../base/values';
import { kelvinToColor } from './chromaticity';
import { BLACK, channelsOf, type Color, dimColor } from './color';
import { exactColorIn, isInWhiteMode, kelvinIn } from './color-object';
import { decodeIfText, isBytes } from './json-text';
import { hsvToColor } from './models';
import { readNestedColor, recogniseColor } from './parse-color';
import { Properties } from './properties';
import { areFractions, readHue, readNumber } from './quantity';
import { fromWledState } from './wled-state';

/**
 * What one message asks of a light; what it leaves out stays as it was.
 * It has at most one of `color`, `kelvin`, and `hue` and/or `saturation`.
 */
export interface LightCommand {
  readonly on?: boolean;
  /** Before brightness. */
  readonly color?: Color;
  readonly kelvin?: number;
  /** Degrees. */
  readonly hue?: number;
  /** From 0 to 1. */
  readonly saturation?: number;
  /** From 0 to 1. */
  readonly brightness?: number;
  readonly effect?: string;
  /** Seconds. */
  readonly transition?: number;
}

const LONGEST_TRANSITION = 86_400;
const LONGEST_EFFECT_NAME = 100;
const SWITCH_WORDS = new Map([
  ['on', true],
  ['true', true],
  ['1', true],
  ['off', false],
  ['false', false],
  ['0', false],
]);

/**
 * Reads what home automation sends to a light: on or off, a colour, or an object with several such
 * things. Undefined if the value is none of these; throws if it is one with a bad part.
 */
export function parseLightCommand(payload: unknown): LightCommand | undefined {
  const value = decodeIfText(payload);
  if (isRecord(value)) return fromObject(fromWledState(value) ?? value);
  const on = switchIn(value);
  if (on !== undefined) return { on };
  const color = isBytes(value) ? undefined : recogniseColor(value);
  return color && { color };
}

/** What a command shows with no earlier one to merge with; undefined if it needs one. */
export function colorShownBy(command: LightCommand): Color | undefined {
  if (command.on === false || command.brightness === 0) return BLACK;
  const color = colorNamedBy(command);
  return color && dimColor(color, command.brightness ?? 1);
}

function colorNamedBy({ color, kelvin, hue, saturation }: LightCommand): Color | undefined {
  if (kelvin !== undefined) return kelvinToColor(kelvin);
  return hue === undefined || saturation === undefined ? color : hsvToColor(hue, saturation);
}

function fromObject(record: Record<string, unknown>): LightCommand | undefined {
  // A Home Assistant entity keeps all but on and off in `attributes`.
  const object = new Properties(...[record.attributes, record].filter(isRecord));
  const scale = brightnessScale(record, object);
  const command: LightCommand = {
    on: switchIn(object.get('state', 'on', 'powerstate', 'power')),
    ...tintIn(object, scale === 1 ? 1 : 100),
    brightness: brightnessIn(object, scale),
    effect: effectIn(object),
    transition: transitionIn(object),
  };
  const given = Object.entries(command).filter(([, value]) => value !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

function switchIn(value: unknown): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const isScalar = typeof value === 'string' || typeof value === 'number';
  return isScalar ? SWITCH_WORDS.get(String(value).trim().toLowerCase()) : undefined;
}

function tintIn(object: Properties, fullSaturation: number): LightCommand {
  if (isInWhiteMode(object)) return { kelvin: kelvinIn(object) };
  const color = exactColorIn(object, readNestedColor);
  // Tasmota reports its colour with the dimmer already applied.
  if (color)
    return { color: object.has('hsbcolor') && object.has('dimmer') ? atFull(color) : color };
  const hue = object.get('hue', 'h');
  if (object.has('sat', 'bri') && object.has('hue', 'sat')) {
    // The Hue bridge's own scales.
    const turns = share('hue', hue, 65_535);
    return { hue: turns && turns * 360, saturation: share('sat', object.get('sat'), 254) };
  }
  const saturation = share('Saturation', object.get('saturation', 's'), fullSaturation);
  if (hue !== undefined) return { hue: readHue(hue), saturation };
  return saturation === undefined ? { kelvin: kelvinIn(object) } : { saturation };
}

function atFull(color: Color): Color {
  return dimColor(color, 255 / Math.max(...channelsOf(color), 1));
}

/** What full is under the key `brightness`, which only the sender's other keys give away. */
function brightnessScale(record: Record<string, unknown>, object: Properties): number {
  if (object.has('state', 'color1')) return 255;
  const isHomeKit = Object.hasOwn(record, 'Brightness');
  if (isHomeKit || object.has('on', 'powerstate', 'lightmode')) return 100;
  if (!object.has('hue', 'h')) return 255;
  return areFractions(object.get('saturation', 's'), object.get('brightness')) ? 1 : 100;
}

function brightnessIn(object: Properties, scale: number): number | undefined {
  const percent = object.get('brightnesspct', 'brightnesspercent', 'dimmer');
  if (percent !== undefined) return share('Brightness', percent, 100);
  const full = object.has('brightness') ? scale : 255;
  const brightness = share('Brightness', object.get('brightness', 'bri', 'brightnesslevel'), full);
  // Zigbee's scale ends at 254. Home Assistant's commands go to 255, and hold none of these keys.
  const isZigbee = object.has('bri', 'brightnesslevel', 'colormode', 'linkquality');
  return isZigbee && full === 255 && brightness === 254 / 255 ? 1 : brightness;
}

function effectIn(object: Properties): string | undefined {
  const effect = object.get('effect');
  // The number of one of WLED's own effects means nothing here.
  if (effect === undefined || (object.has('color1') && typeof effect === 'number'))
    return undefined;
  if (typeof effect === 'string' && effect.length <= LONGEST_EFFECT_NAME) return effect.trim();
  throw new InputError(`The effect is ${describe(effect)}, but must be an effect's name.`);
}

function transitionIn(object: Properties): number | undefined {
  const seconds = object.get('transition');
  return seconds === undefined ? undefined : readNumber('Transition', seconds, LONGEST_TRANSITION);
}

function share(name: string, value: unknown, full: number): number | undefined {
  return value === undefined ? undefined : readNumber(name, value, full) / full;
}
