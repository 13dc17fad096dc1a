import { Fields, type NumberRange } from '../base/fields';
import { normalizeName } from '../base/names';
import { isRecord } from '../base/values';
import { TEMPERATURES, toKelvin } from '../color/chromaticity';
import { NEOPIXEL_GAMMA } from '../color/neopixel';
import type { Depth } from '../frame/frame';

const EXPONENT: NumberRange = { min: 0.1, max: 10 };
const PERCENT: NumberRange = { min: 0, max: 100 };
export const DEFAULT_GAMMA = NEOPIXEL_GAMMA;
export const CHANNEL_NAMES = ['Red', 'Green', 'Blue', 'White'] as const;
const WHITE_MODES = ['none', 'extract', 'add'] as const;

export interface GammaSettings {
  /** For R, G, B and W. */
  readonly exponents: readonly number[];
  /** For R, G, B and W, from 0 to 1. */
  readonly peaks: readonly number[];
  /** From 0 to 1. */
  readonly brightness: number;
  /** The kelvin that white is tinted to. */
  readonly temperature: number | undefined;
  /** What the white LED does with the light that R, G and B share: take it over, or add to it. */
  readonly whiteMode: (typeof WHITE_MODES)[number];
  /** The kelvin of the white LED. */
  readonly whiteTemperature: number | undefined;
  readonly keepLit: boolean;
  readonly depth: Depth | 'auto';
}

export type SettingValues = Readonly<Record<string, unknown>>;

export const SETTING_NAMES = [
  ...['gamma', 'brightness', 'depth', 'temperature', 'whiteMode', 'whiteTemperature', 'keepLit'],
  ...CHANNEL_NAMES.flatMap((channel) => [`gamma${channel}`, `peak${channel}`]),
];
const NAME_BY_SPELLING = new Map(SETTING_NAMES.map((name) => [normalizeName(name), name]));
const LONGEST_NAME = 40;

export function savedSettings(fields: Fields): SettingValues {
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, fields.raw(name)]));
}

/** From saved fields, or from those overlaid with what messages changed. */
export function readGammaSettings(values: SettingValues): GammaSettings {
  const fields = new Fields(values);
  const gamma = fields.number('gamma', EXPONENT) ?? DEFAULT_GAMMA;
  const share = (name: string): number => (fields.number(name, PERCENT) ?? 100) / 100;
  const kelvin = (name: string): number | undefined => fields.read(name, TEMPERATURES, toKelvin);
  return {
    exponents: CHANNEL_NAMES.map((channel) => fields.number(`gamma${channel}`, EXPONENT) ?? gamma),
    peaks: CHANNEL_NAMES.map((channel) => share(`peak${channel}`)),
    brightness: share('brightness'),
    temperature: kelvin('temperature'),
    whiteMode: fields.choice('whiteMode', WHITE_MODES) ?? 'none',
    whiteTemperature: kelvin('whiteTemperature'),
    keepLit: fields.boolean('keepLit') ?? false,
    depth: fields.read('depth', 'auto, 8 or 16', depthIn) ?? 8,
  };
}

/**
 * The settings that a message changes: its payload is an object of nothing but settings, or its
 * topic names one. Undefined for any other message.
 */
export function settingsIn(payload: unknown, topic: unknown): SettingValues | undefined {
  if (!isRecord(payload)) {
    const name = typeof payload === 'object' && payload !== null ? undefined : settingName(topic);
    return name === undefined ? undefined : { [name]: payload };
  }
  const changes: Record<string, unknown> = {};
  for (const key of Object.keys(payload)) {
    const name = settingName(key);
    if (name === undefined) return undefined;
    changes[name] = payload[key];
  }
  return Object.keys(changes).length > 0 ? changes : undefined;
}

/** The settings that messages change most, in few enough words for a status. */
export function summaryOf({ brightness, exponents, temperature }: GammaSettings): string {
  const percent = `${Number((brightness * 100).toPrecision(3))}%`;
  const gamma = `γ ${[...new Set(exponents)].join('/')}`;
  return [percent, gamma, ...(temperature ? [`${temperature} K`] : [])].join(', ');
}

function settingName(text: unknown): string | undefined {
  const fits = typeof text === 'string' && text.length <= LONGEST_NAME;
  return fits ? NAME_BY_SPELLING.get(normalizeName(text)) : undefined;
}

function depthIn(value: unknown): GammaSettings['depth'] | undefined {
  if (normalizeName(value) === 'auto') return 'auto';
  return ([8, 16] as const).find((depth) => value === depth || value === String(depth));
}
