// What Zigbee2MQTT publishes for a device, as Node-RED's mqtt in node hands it on.
import { isRecord } from '../../lib/base/values';
import { type Device, type Expose, published } from './catalog';

export type Output = 'json' | 'attribute';
export type Message = Readonly<{ topic: string; payload: unknown }>;

const TOPIC = 'zigbee2mqtt/device';

/** Each round gives every property another of its values: on and off, 0, 1 and its ends, each word. */
export const ROUNDS = 8;

export function pick<Item>(items: readonly Item[], round: number): Item {
  return items[round % items.length];
}

/** `chosen` gives the values that the scene decides, and undefined for all others. */
export function report(
  { exposes }: Device,
  output: Output,
  round: number,
  chosen: (expose: Expose) => unknown,
): Message[] {
  const entries = exposes.map((one) => [one.property, chosen(one) ?? sample(one, round)] as const);
  const payload = { linkquality: 90, ...Object.fromEntries(entries) };
  return output === 'json' ? [{ topic: TOPIC, payload }] : attributes(`${TOPIC}/`, payload);
}

/** What somebody else sends to the device, which a subscription to `zigbee2mqtt/#` hears too. */
export function requests({ exposes }: Device, round: number): Message[] {
  const settable = exposes.filter(({ access = 0 }) => access & 2);
  const payload = Object.fromEntries(settable.map((one) => [one.property, sample(one, round)]));
  return [{ topic: `${TOPIC}/set`, payload }];
}

function sample(expose: Expose, round: number): unknown {
  const { type, values = [], features = [], item_type, value_min = 0, value_max = 100 } = expose;
  if (type === 'binary') return pick([expose.value_on, expose.value_off], round);
  if (type === 'numeric') return pick([value_max, value_min, Math.max(value_min, 1)], round);
  if (type === 'enum') return values.length > 0 ? pick(values, round) : null;
  if (type === 'list') return item_type ? [sample(item_type, round)] : [];
  if (type !== 'composite') return 'some words';
  return Object.fromEntries(published(features).map((one) => [one.property, sample(one, round)]));
}

/** Nested names are joined by a hyphen, and lists by commas. */
function attributes(prefix: string, payload: Record<string, unknown>): Message[] {
  return Object.entries(payload).flatMap(([key, value]) => {
    if (isRecord(value)) return attributes(`${prefix}${key}-`, value);
    const text = (item: unknown): string =>
      typeof item === 'string' ? item : JSON.stringify(item);
    return [
      {
        topic: prefix + key,
        payload: Array.isArray(value) ? value.map(text).join() : (value ?? ''),
      },
    ];
  });
}
