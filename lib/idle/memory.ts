import { Fields } from '../base/fields';
import { KELVIN } from '../color/chromaticity';
import { parseColor } from '../color/parse-color';
import { parseFrame } from '../frame/parse-frame';
import { effectPattern } from './command';
import { LIGHT_SOURCES } from './daylight';
import { parseColorList } from './fields';
import { type Lamp, type Pattern, PLAIN, type Tint } from './lamp';
import type { Closing, MachineMemory } from './machine';
import { itemsOf, recordOf, textOf } from './unchecked';

/** Raise it when a stored key changes its meaning, and keep reading the earlier ones. */
const VERSION = 1;
const ANY = { min: -Infinity, max: Infinity };
const SHARE = { min: 0, max: 1 };

/** What outlives a deploy. Times are those of `Clock.now`. */
export interface Memory extends MachineMemory {
  /** The node's own settings at the time, to tell whether they have been edited since. */
  readonly ownLamp: Lamp;
  readonly lamp: Lamp;
}

/** Plain JSON. `wallOffset` turns its times into wall-clock times, which hold across a restart. */
export function storeMemory(memory: Memory, wallOffset: number): unknown {
  const { override, isMuted, closing } = memory;
  return {
    version: VERSION,
    ownLamp: storeLamp(memory.ownLamp),
    lamp: storeLamp(memory.lamp),
    power: override.kind,
    ...(override.kind !== 'auto' && { since: override.since + wallOffset }),
    ...(isMuted && { isMuted }),
    // JSON has no Infinity, which a sensor that never expires would need.
    sensors: memory.sensors.map(([name, until]) => [
      name,
      Math.min(until + wallOffset, Number.MAX_VALUE),
    ]),
    ...(closing && { closing: shiftTimes(closing, wallOffset) }),
  };
}

/** Throws if what was stored is damaged, or from a later release. */
export function loadMemory(stored: unknown, wallOffset: number): Memory {
  const fields = new Fields(recordOf(stored));
  if (fields.raw('version') !== VERSION) throw new Error(`It is not of version ${VERSION}.`);
  const kind = fields.choice('power', ['auto', 'on', 'off'] as const) ?? 'auto';
  const closing = fields.raw('closing');
  return {
    ownLamp: loadLamp(fields.raw('ownLamp')),
    lamp: loadLamp(fields.raw('lamp')),
    override:
      kind === 'auto' ? { kind } : { kind, since: (fields.number('since', ANY) ?? 0) - wallOffset },
    isMuted: fields.boolean('isMuted') ?? false,
    sensors: namedNumbersIn(fields.raw('sensors')).map(([name, at]) => [name, at - wallOffset]),
    closing: closing === undefined ? undefined : shiftTimes(loadClosing(closing), -wallOffset),
  };
}

function namedNumbersIn(stored: unknown): [string, number][] {
  return itemsOf(stored)
    .map(itemsOf)
    .filter(([, number]) => Number.isFinite(number))
    .map(([name, number]) => [textOf(name), Number(number)]);
}

function shiftTimes({ adjustment, readings, ...rest }: Closing, offset: number): Closing {
  const shift = <Timed extends { at: number }>(one: Timed): Timed => ({
    ...one,
    at: one.at + offset,
  });
  return {
    ...shift(rest),
    readings: readings.map(shift),
    ...(adjustment && { adjustment: shift(adjustment) }),
  };
}

function loadClosing(stored: unknown): Closing {
  const fields = new Fields(recordOf(stored));
  const adjustment = new Fields(recordOf(fields.raw('adjustment')));
  return {
    at: fields.number('at', ANY) ?? 0,
    visitIsLit: fields.boolean('visitIsLit') ?? true,
    rule: fields.text('rule') ?? '',
    tainted: namedNumbersIn(fields.raw('tainted')),
    readings: itemsOf(fields.raw('readings'))
      .map((reading) => new Fields(recordOf(reading)))
      .map((reading) => ({
        source: reading.choice('source', LIGHT_SOURCES) ?? 'lux',
        sensor: reading.text('sensor') ?? '',
        lux: reading.number('lux', ANY) ?? 0,
        at: reading.number('at', ANY) ?? 0,
      })),
    adjustment: {
      at: adjustment.number('at', ANY) ?? 0,
      interval: adjustment.number('interval', ANY) ?? 0,
      switchedOn: adjustment.boolean('switchedOn') ?? true,
    },
  };
}

function storeLamp({ tint, followsSun, pattern, brightness }: Lamp): unknown {
  return { ...tint, ...(followsSun && { followsSun }), brightness, ...storePattern(pattern) };
}

function storePattern(pattern: Pattern): object {
  if (pattern.kind === 'plain') return {};
  if (pattern.kind === 'gradient') return { gradient: pattern.colors };
  if (pattern.kind === 'effect')
    return { effect: pattern.name, args: JSON.stringify(pattern.args) };
  const { data, channels, depth, fill } = pattern.frame;
  return { pixels: data.toString('base64'), frame: { channels, depth, fill } };
}

function loadLamp(stored: unknown): Lamp {
  const fields = new Fields(recordOf(stored));
  const brightness = fields.number('brightness', SHARE) ?? 1;
  const followsSun = fields.boolean('followsSun') ?? false;
  return { tint: loadTint(fields), followsSun, pattern: loadPattern(fields), brightness };
}

function loadTint(fields: Fields): Tint {
  const kelvin = fields.number('kelvin', KELVIN);
  if (kelvin !== undefined) return { kelvin };
  const hue = fields.number('hue', { min: 0, max: 360 });
  if (hue !== undefined) return { hue, saturation: fields.number('saturation', SHARE) ?? 1 };
  return { color: parseColor(fields.raw('color')) };
}

function loadPattern(fields: Fields): Pattern {
  const [effect, pixels, gradient] = [
    fields.text('effect'),
    fields.text('pixels'),
    fields.raw('gradient'),
  ];
  if (effect) return effectPattern(effect, fields.raw('args'));
  if (pixels)
    return {
      kind: 'pixels',
      frame: parseFrame(Buffer.from(pixels, 'base64'), fields.raw('frame')),
    };
  return gradient === undefined ? PLAIN : { kind: 'gradient', colors: parseColorList(gradient) };
}
