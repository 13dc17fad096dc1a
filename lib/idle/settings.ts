import { InputError } from '../base/errors';
import type { Fields } from '../base/fields';
import { parseColor } from '../color/parse-color';
import { frameFromColors } from '../frame/pixels';
import { effectPattern } from './command';
import { LOOKS, NUMBER_FIELDS, parseColorList, WARM_WHITE } from './fields';
import { type Lamp, type Pattern, PLAIN } from './lamp';
import type { Rules } from './machine';
import { type NightWindow, readTimeOfDay } from './night';
import type { SilenceRules } from './silence';

/** How long a light sensor may take to notice that the strip has gone dark. */
const SENSOR_LAG = 2000;

/** Times are in milliseconds. */
export interface Settings extends Rules, SilenceRules {
  readonly lamp: Lamp;
  readonly night: (NightWindow & { readonly lamp: Partial<Lamp> }) | undefined;
  readonly fade: number;
  readonly liveFade: number;
  readonly fps: number;
  readonly whenOff: 'black' | 'release';
}

export function readSettings(fields: Fields): Settings {
  const time = (name: keyof typeof NUMBER_FIELDS): number => number(fields, name) * 1000;
  const orNever = (milliseconds: number): number => milliseconds || Infinity;
  const flag = (name: string): boolean => fields.boolean(name) ?? false;
  return {
    lamp: {
      tint: { color: parseColor(fields.raw('color') ?? WARM_WHITE) },
      pattern: readPattern(fields),
      brightness: number(fields, 'brightness') / 100,
    },
    night: readNight(fields),
    timeout: time('timeout'),
    fade: time('fade'),
    liveFade: time('liveFade'),
    fps: number(fields, 'fps'),
    whenOff: fields.choice('whenOff', ['black', 'release'] as const) ?? 'black',
    wake: flag('wake'),
    blackIsSilent: flag('blackIsSilent'),
    frozenIsSilent: flag('frozenIsSilent'),
    presence: flag('presence'),
    pulse: flag('pulse'),
    offDelay: time('offDelay'),
    warning: time('warning'),
    manualHold: orNever(time('manualHold')),
    sensorTimeout: orNever(time('sensorTimeout')),
    unavailableTimeout: time('unavailableTimeout'),
    darkBelow: number(fields, 'darkBelow'),
    afterglow: time('fade') + SENSOR_LAG,
  };
}

function number(fields: Fields, name: keyof typeof NUMBER_FIELDS): number {
  return fields.number(name, NUMBER_FIELDS[name]) ?? NUMBER_FIELDS[name].fallback;
}

function readPattern(fields: Fields): Pattern {
  const look = fields.choice('look', LOOKS) ?? 'color';
  if (look === 'color') return PLAIN;
  if (look === 'effect')
    return effectPattern(fields.text('effect') ?? 'rainbow', fields.raw('args'));
  const colors = parseColorList(fields.raw('colors') ?? '');
  if (look === 'gradient') return { kind: 'gradient', colors };
  return { kind: 'pixels', frame: frameFromColors(colors, (color) => color) };
}

function readNight(fields: Fields): Settings['night'] {
  const start = readTimeOfDay(fields, 'nightStart');
  const end = readTimeOfDay(fields, 'nightEnd');
  if (start === undefined && end === undefined) return undefined;
  if (start === undefined || end === undefined) {
    throw new InputError('The night needs both "nightStart" and "nightEnd", or neither.');
  }
  const color = fields.raw('nightColor');
  const look = color === undefined ? {} : { tint: { color: parseColor(color) }, pattern: PLAIN };
  return { start, end, lamp: { ...look, brightness: number(fields, 'nightBrightness') / 100 } };
}
