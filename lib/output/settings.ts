import * as field from '../base/field-kinds';
import { asChoice, type Fields, numberIn } from '../base/fields';
import { MAX_LEDS } from '../frame/frame';
import { COLOR_ORDERS } from './color-order';

/** The ranges that other fields, and what devices report, are held to as well. */
export const RANGES = {
  ledCount: { min: 1, max: MAX_LEDS, whole: true },
  fps: { min: 0.1, max: 1000 },
} as const;

const LED_NUMBER = { min: 0, max: MAX_LEDS - 1, whole: true };
const MILLIAMPERES = { icon: 'bolt', unit: 'mA' };

export const LED_COUNT_FIELD = field.ledCount({ ...RANGES.ledCount, placeholder: 'automatic' });

/** Both kinds of device have these, and `ledCount`, which each puts in a place of its own. */
export const STAGE_FIELDS = {
  maxCurrent: field.number('Current limit', {
    ...MILLIAMPERES,
    min: 0,
    max: 10_000_000,
    placeholder: 'none',
  }),
  channelCurrent: field.number('Per colour', {
    ...MILLIAMPERES,
    min: 0.1,
    max: 10_000,
    default: 20,
    hint: 'What one colour of one LED draws at full brightness.',
  }),
  fps: field.frameRate({ ...RANGES.fps, placeholder: 'automatic' }),
  smoothing: field.parsed('Smoothing', {
    control: 'short',
    unit: 'seconds',
    accepted: 'auto, or 0 to 60 seconds',
    parse: (value) => asChoice(['auto']).parse(value) ?? numberIn(value, { min: 0, max: 60 }),
    default: 0,
    hint: 'The time to blend to each new frame. Type auto to follow the source.',
  }),
  colorOrder: field.choice('Colour order', {
    icon: 'random',
    choices: COLOR_ORDERS,
    default: 'RGB',
    hint: 'Change it only if red, green and blue come out swapped.',
  }),
  dither: field.flag('Dither 16-bit frames, for finer dim colours', { default: true }),
};

export const LAYER_FIELDS = {
  ...field.group('Share the strip with other nodes', {
    start: field.number('First LED', {
      icon: 'step-backward',
      ...LED_NUMBER,
      default: 0,
      hint: 'Counted from 0.',
    }),
    count: field.ledCount({ ...RANGES.ledCount, min: 0, placeholder: 'to the end' }),
    priority: field.number('Priority', {
      icon: 'sort-numeric-asc',
      min: 0,
      max: 1_000_000,
      whole: true,
      default: 100,
      hint: 'Where nodes overlap, the lowest number is seen.',
    }),
    hold: field.number('Hold', {
      ...field.SECONDS,
      max: 31_536_000,
      placeholder: 'until released',
      hint: 'This long after its last message the node lets go, and what lies below shows again.',
    }),
  }),
  ...field.group('One picture over several strips', {
    from: field.number('Picture from', {
      ...LED_NUMBER,
      icon: 'step-forward',
      placeholder: '0',
      hint: 'The first LED of the picture that this node shows, counted from 0.',
    }),
    reverse: field.flag('Run the other way'),
    mirror: field.flag('Mirror: both halves from the middle'),
  }),
};

/** The fields that both kinds of device have. Times are in milliseconds. */
export interface StageSettings {
  readonly ledCount: number | undefined;
  readonly fps: number | undefined;
  readonly smoothing: number | 'auto';
  readonly dither: boolean;
  readonly colorOrder: string;
  /** The largest sum of all 8-bit channel values that the current limit allows. */
  readonly lightBudget: number;
}

/** The fields of an output node. Times are in milliseconds. */
export interface LayerSettings {
  readonly start: number;
  /** Infinity reaches to the end of the strip. */
  readonly count: number;
  /** The first LED of the incoming frame that is shown. Given, it says that a part is meant. */
  readonly from?: number;
  readonly reverse?: boolean;
  /** Both halves show the picture, from the middle outward. */
  readonly mirror?: boolean;
  /** The lowest wins. */
  readonly priority: number;
  /** Infinity holds until released. */
  readonly hold: number;
}

export function readStageSettings(fields: Fields): StageSettings {
  const declared = { ledCount: LED_COUNT_FIELD, ...STAGE_FIELDS };
  const { smoothing, maxCurrent, channelCurrent, ...asSaved } = fields.readAll(declared);
  return {
    ...asSaved,
    smoothing: smoothing === 'auto' ? smoothing : smoothing * 1000,
    lightBudget: Math.floor((unlimitedIfZero(maxCurrent) * 255) / channelCurrent),
  };
}

export function readLayerSettings(fields: Fields): LayerSettings {
  const { count, hold, ...asSaved } = fields.readAll(LAYER_FIELDS);
  return { ...asSaved, count: unlimitedIfZero(count), hold: unlimitedIfZero(hold) * 1000 };
}

function unlimitedIfZero(value: number | undefined): number {
  return value === undefined || value === 0 ? Infinity : value;
}
