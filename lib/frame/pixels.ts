import { InputError, messageOf } from '../base/errors';
import { describe, isRecord } from '../base/values';
import { channelsOf, type Color } from '../color/color';
import { readNumber } from '../color/quantity';
import { type Frame, type FrameInfo, frameOf, MAX_LEDS } from './frame';

const PLAIN: FrameInfo = { channels: 3, depth: 8, fill: false };

/** Checks msg.frame and fills in its defaults. */
export function parseFrameInfo(info: unknown, defaults = PLAIN): FrameInfo {
  if (info === undefined || info === null) return defaults;
  if (isRecord(info)) {
    const { channels = defaults.channels, depth = defaults.depth, fill = defaults.fill } = info;
    const isValid =
      (channels === 3 || channels === 4) &&
      (depth === 8 || depth === 16) &&
      typeof fill === 'boolean';
    if (isValid && depth === 16 && info.settles === true)
      return { channels, depth, fill, settles: true };
    if (isValid) return { channels, depth, fill };
  }
  throw new InputError(
    `msg.frame is ${describe(info)}, but must be like ` +
      '{channels: 3 or 4, depth: 8 or 16, fill: true or false}.',
  );
}

/** One colour for the whole strip. */
export function fillFrame(color: Color): Frame {
  return frameOf(Buffer.from(channelsOf(color)), color.w === undefined ? 3 : 4, true);
}

/** The frame shares `data`. */
export function frameFromBytes(data: Buffer, info: FrameInfo): Frame {
  const { channels, depth, fill, settles } = info;
  checkLength(data.length, channels * (depth / 8), 'bytes', fill);
  return settles ? { data, channels, depth, fill, settles } : { data, channels, depth, fill };
}

/** From one number per channel. Fractions are rounded. */
export function frameFromNumbers(numbers: ArrayLike<unknown>, info: FrameInfo): Frame {
  const { length } = numbers;
  checkLength(length, info.channels, 'numbers', info.fill);
  const samples = info.depth === 8 ? Buffer.allocUnsafe(length) : new Uint16Array(length);
  const max = 2 ** info.depth - 1;
  for (let index = 0; index < length; index++) {
    const value = numbers[index];
    const isPlain = typeof value === 'number' && value >= 0 && value <= max;
    samples[index] = Math.round(isPlain ? value : readNumber(`Item ${index}`, value, max));
  }
  return frameOf(samples, info.channels, info.fill);
}

/** From one item per LED. The frame is RGBW if any colour has a white channel. */
export function frameFromColors<Item>(items: ArrayLike<Item>, read: (item: Item) => Color): Frame {
  checkLength(items.length, 1, 'colours', false);
  // Lists repeat their items, and one that is costly to read must not cost that for every LED.
  const known = new Map<Item, Color>();
  const colors = Array.from(items, (item, led) => {
    try {
      const color = known.get(item) ?? read(item);
      known.set(item, color);
      return color;
    } catch (error) {
      throw new InputError(`LED ${led}: ${messageOf(error)}`);
    }
  });
  const channels = colors.some((color) => color.w !== undefined) ? 4 : 3;
  const data = Buffer.allocUnsafe(colors.length * channels);
  colors.forEach(({ r, g, b, w = 0 }, led) => {
    const at = led * channels;
    data[at] = r;
    data[at + 1] = g;
    data[at + 2] = b;
    if (channels === 4) data[at + 3] = w;
  });
  return frameOf(data, channels);
}

function checkLength(length: number, perLed: number, unit: string, fill: boolean): void {
  const refuse = (rule: string): never => {
    throw new InputError(`The frame has ${length} ${unit}, but ${rule}.`);
  };
  if (length === 0) refuse('needs at least one LED');
  if (length > MAX_LEDS * perLed) refuse(`may have at most ${MAX_LEDS} LEDs`);
  if (fill && length !== perLed) refuse(`msg.frame.fill says that it is one LED of ${perLed}`);
  if (length % perLed !== 0) {
    refuse(`its length must be a multiple of ${perLed} (msg.frame gives channels and depth)`);
  }
}
