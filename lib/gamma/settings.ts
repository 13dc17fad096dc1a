import * as field from '../base/field-kinds';
import { Fields, type ValuesOf } from '../base/fields';
import { TEMPERATURES, toKelvin } from '../color/chromaticity';
import { NEOPIXEL_GAMMA } from '../color/neopixel';
import type { Depth } from '../frame/frame';

export const DEFAULT_GAMMA = NEOPIXEL_GAMMA;
export const CHANNEL_NAMES = ['Red', 'Green', 'Blue', 'White'] as const;
const EXPONENT = { icon: 'line-chart', min: 0.1, max: 10 };
const PEAK = { ...field.PERCENT, default: 100 };
const KELVIN = {
  icon: 'thermometer-half',
  control: 'short',
  unit: 'K',
  placeholder: 'neutral',
  accepted: TEMPERATURES,
  parse: toKelvin,
} as const;

export const GAMMA_FIELDS = {
  gamma: field.number('Gamma', {
    ...EXPONENT,
    default: DEFAULT_GAMMA,
    initial: DEFAULT_GAMMA,
    hint: '2.6 suits most strips. 1 changes nothing.',
  }),
  brightness: field.number('Brightness', { ...field.PERCENT, default: 100, initial: 100 }),
  ...field.group('Dim colours', {
    depth: field.choice('Output', {
      icon: 'signal',
      choices: { '8': '8 bits', '16': '16 bits', auto: 'Automatic (recommended)' },
      default: '8',
      initial: 'auto',
      hint: '16 bits give smoother dim fades. Automatic uses them if every wire goes to an output or preview.',
    }),
    keepLit: field.flag('Never round a lit colour down to off'),
  }),
  ...field.group('White balance', {
    temperature: field.parsed('Tint white to', KELVIN),
    ...field.sideBySide(
      { label: 'Peak (%)', icon: 'sun-o' },
      {
        peakRed: field.number('red', PEAK),
        peakGreen: field.number('green', PEAK),
        peakBlue: field.number('blue', PEAK),
        peakWhite: field.number('white', PEAK),
      },
    ),
    ...field.sideBySide(
      { label: 'Gamma', icon: 'line-chart' },
      {
        gammaRed: field.number('red', EXPONENT),
        gammaGreen: field.number('green', EXPONENT),
        gammaBlue: field.number('blue', EXPONENT),
        gammaWhite: field.number('white', EXPONENT),
      },
    ),
  }),
  ...field.group('RGBW strips', {
    whiteMode: field.choice('White LED', {
      icon: 'lightbulb-o',
      choices: {
        none: 'Only where a colour names it',
        extract: 'Replaces mixed white (truer)',
        add: 'Adds to mixed white (brighter)',
      },
      default: 'none',
    }),
    whiteTemperature: field.parsed('Its colour', {
      ...KELVIN,
      when: { whiteMode: ['extract', 'add'] },
      hint: 'As the strip was sold: warm white is about 3000 K.',
    }),
  }),
};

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
  readonly whiteMode: ValuesOf<typeof GAMMA_FIELDS>['whiteMode'];
  /** The kelvin of the white LED. */
  readonly whiteTemperature: number | undefined;
  readonly keepLit: boolean;
  readonly depth: Depth | 'auto';
}

export type SettingValues = Readonly<Record<string, unknown>>;

export const SETTING_NAMES = Object.keys(GAMMA_FIELDS);

export function savedSettings(fields: Fields): SettingValues {
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, fields.raw(name)]));
}

/** From saved fields, or from those overlaid with what messages changed. */
export function readGammaSettings(values: SettingValues): GammaSettings {
  const fields = new Fields(values);
  const saved = fields.readAll(GAMMA_FIELDS);
  return {
    exponents: CHANNEL_NAMES.map((channel) => saved[`gamma${channel}`] ?? saved.gamma),
    peaks: CHANNEL_NAMES.map((channel) => saved[`peak${channel}`] / 100),
    brightness: saved.brightness / 100,
    temperature: saved.temperature,
    whiteMode: saved.whiteMode,
    // A message may set it before the mode that uses it, and is refused at once if it is wrong.
    whiteTemperature: fields.readOne(GAMMA_FIELDS, 'whiteTemperature'),
    keepLit: saved.keepLit,
    depth: saved.depth === 'auto' ? 'auto' : (Number(saved.depth) as Depth),
  };
}

/** The settings that messages change most, in few enough words for a status. */
export function summaryOf({ brightness, exponents, temperature }: GammaSettings): string {
  const percent = `${Number((brightness * 100).toPrecision(3))}%`;
  const gamma = `γ ${[...new Set(exponents)].join('/')}`;
  return [percent, gamma, ...(temperature ? [`${temperature} K`] : [])].join(', ');
}
