// Damaged messages reach further into a parser than noise does, so these begin with sound ones.
import lampCases from '../../fixtures/lamp-cases.json';
import payloads from '../../fixtures/payloads.json';
import { fc } from '../../support/property';
import { indexInto } from './odd-values';

export const RUNS = Number(process.env.RUNS ?? 1000);

export const COMMANDS = [
  ...payloads.colors.map(({ msg, payload }) => msg ?? { payload }),
  { payload: { effect: 'comet', args: { speed: 2, color: 'red' }, duration: 1, transition: 1 } },
  { payload: { effect: 'gradient', args: { palette: ['red', 'blue'], direction: 'up' } } },
  { payload: { state: 'ON', gradient: ['red', 'blue'], transition: 1 }, topic: 'lamp/set' },
  { payload: { effect: 'text', args: { text: 'Door open', decimals: 1, unit: '°C' }, count: 2 } },
  { payload: { effect: 'countdown', args: { seconds: 5 } } },
  {
    payload: {
      playlist: ['fire', { effect: 'rain', args: { speed: 2 }, count: 1 }],
      duration: 1,
      shuffle: true,
    },
  },
  { payload: { on: true, brightness: 50, preset: 1 } },
];

export const OTHER_MESSAGES = [
  { payload: [1, 2, 3, 4, 5, 6], frame: { channels: 3, depth: 8, fill: false } },
  { payload: ['red', [0, 255, 0], { h: 1, s: 2, v: 3 }, { x: 0.4, y: 0.4 }, { kelvin: 2700 }] },
  { payload: { start: 1, count: 2, color: 'red' }, frame: {} },
  { payload: { width: 1, height: 2, data: [1, 2, 3, 4, 5, 6], duration: 1 } },
  { payload: { gamma: 2, brightness: 50, depth: 16, temperature: 2700, whiteMode: 'add' } },
  ...Object.entries({ brightness: 35, power: true, color: 'red', effect: 'fire', text: 'Hi' }).map(
    ([topic, payload]) => ({ topic, payload }),
  ),
];

export const SENSOR_MESSAGES = [
  ...payloads.presence.map(({ msg, payload }) => msg ?? { payload }),
  ...lampCases.cases.flatMap(({ messages }) => messages.filter((one) => 'payload' in one)),
];

/** With every key that msg.frame may have. `source` is the stamp of a source that runs. */
export function stampedFrames(source, leds) {
  const bytes = (each) => Buffer.alloc(leds * 3 * each, 20);
  const exact = { data: bytes(2), brightness: 0.5 };
  return [
    { payload: bytes(1), frame: { depth: 8, fill: false, source, leds, repeat: false, exact } },
    {
      payload: bytes(2),
      frame: { depth: 16, channels: 3, source, leds, repeat: true, settles: true },
    },
  ];
}

/** Each of the values in each place of a message. */
export function* withEachValue(message, values) {
  for (const place of placesIn(message).keys())
    for (const value of values) yield damaged(message, [[place, value]]);
}

/** Seeded picks, with one of the values in up to two places. */
export function* withSomeValues(messages, values, runs = RUNS) {
  const damage = fc.tuple(fc.noBias(fc.nat(1000)), indexInto(values));
  const recipe = fc.tuple(indexInto(messages), fc.array(damage, { maxLength: 2 }));
  for (const [index, damages] of fc.sample(recipe, runs)) {
    const changes = damages.map(([place, value]) => [place, values[value]]);
    yield damaged(messages[index], changes);
  }
}

/** As a broker delivers them: those that JSON can hold, with text for a payload. */
export function* asJson(messages) {
  for (const message of messages) {
    let payload;
    try {
      payload = JSON.stringify(message.payload);
    } catch {
      continue;
    }
    if (payload) yield { ...message, payload };
  }
}

/** Seeded copies with up to three of the first bytes changed, and half of them cut short. */
export function withSomeBytes(sound, { within = sound.length, runs = RUNS } = {}) {
  const byte = fc.oneof(fc.constantFrom(0, 0x7f, 0xff), fc.nat(255));
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat(within - 1)), byte), { maxLength: 3 });
  const recipe = fc.tuple(changes, fc.noBias(fc.nat(2 * sound.length)));
  return fc.sample(recipe, runs).map(([changed, length]) => {
    const bytes = Buffer.from(sound);
    for (const [at, value] of changed) bytes[at] = value;
    return bytes.subarray(0, length);
  });
}

function damaged(message, changes) {
  const copy = copyOf(message);
  const places = placesIn(copy);
  for (const [place, value] of changes) {
    const [holder, key] = places[place % places.length];
    holder[key] = value;
  }
  return copy;
}

const isContainer = (value) => Object(value) === value && !Buffer.isBuffer(value);

/** structuredClone would make a Uint8Array of a Buffer. */
function copyOf(value) {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner)]));
}

function placesIn(holder) {
  if (!isContainer(holder)) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...placesIn(holder[key])]);
}
