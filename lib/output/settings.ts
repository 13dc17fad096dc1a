import { type Fields, numberIn } from '../base/fields';
import { MAX_LEDS } from '../frame/frame';
import { COLOR_ORDERS } from './color-order';

/** The accepted range of each number field, shared with the dialogs. */
export const RANGES = {
  ledCount: { min: 1, max: MAX_LEDS, whole: true },
  fps: { min: 0.1, max: 1000 },
  smoothing: { min: 0, max: 60 },
  maxCurrent: { min: 0, max: 10_000_000 },
  channelCurrent: { min: 0.1, max: 10_000 },
  start: { min: 0, max: MAX_LEDS - 1, whole: true },
  count: { min: 0, max: MAX_LEDS, whole: true },
  from: { min: 0, max: MAX_LEDS - 1, whole: true },
  priority: { min: 0, max: 1_000_000, whole: true },
  hold: { min: 0, max: 31_536_000 },
} as const;

const DEFAULT_CHANNEL_CURRENT = 20;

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
  const smoothing = fields.read('smoothing', 'auto, or 0 to 60 seconds', parseSmoothing) ?? 0;
  const maxCurrent = unlimitedIfZero(fields.number('maxCurrent', RANGES.maxCurrent));
  const channelCurrent =
    fields.number('channelCurrent', RANGES.channelCurrent) ?? DEFAULT_CHANNEL_CURRENT;
  return {
    ledCount: fields.number('ledCount', RANGES.ledCount),
    fps: fields.number('fps', RANGES.fps),
    smoothing: smoothing === 'auto' ? smoothing : smoothing * 1000,
    dither: fields.boolean('dither') ?? true,
    colorOrder: fields.choice('colorOrder', COLOR_ORDERS) ?? 'RGB',
    lightBudget: Math.floor((maxCurrent * 255) / channelCurrent),
  };
}

export function readLayerSettings(fields: Fields): LayerSettings {
  return {
    start: fields.number('start', RANGES.start) ?? 0,
    count: unlimitedIfZero(fields.number('count', RANGES.count)),
    from: fields.number('from', RANGES.from),
    reverse: fields.boolean('reverse') ?? false,
    mirror: fields.boolean('mirror') ?? false,
    priority: fields.number('priority', RANGES.priority) ?? 100,
    hold: unlimitedIfZero(fields.number('hold', RANGES.hold)) * 1000,
  };
}

function parseSmoothing(value: unknown): number | 'auto' | undefined {
  const isAuto = typeof value === 'string' && value.trim().toLowerCase() === 'auto';
  return isAuto ? 'auto' : numberIn(value, RANGES.smoothing);
}

function unlimitedIfZero(value: number | undefined): number {
  return value === undefined || value === 0 ? Infinity : value;
}
