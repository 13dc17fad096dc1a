// Names that makers choose, of a payload's properties. A device's settings lie among them, under
// names much like those of its readings, so every word of a name has to be known.
import { normalizeName } from '../../base/names';
import { isRecord } from '../../base/values';
import { entriesOf, leavesOf, recordOf } from '../unchecked';
import { reportsOf, type Subject, subjectOf, wordsOf } from './names';
import { presenceReport, type Reading, sensorPath } from './report';
import {
  anyOf,
  lightLevelReport,
  luxOfLightLevel,
  luxReport,
  presenceOf,
  presenceOfCount,
  speaksOfPeople,
} from './values';

const PLACE =
  '(l?\\d|zone|area|region|channel|left|right|up|down|top|bottom|front|back|in|out|or|and)*';
const SENSED = `(is|has|human|radar|mmwave)?${PLACE}(occupancy|occupied|presence|present|motion|movement|pir)`;
const PEOPLE = '(people|persons?|humans?|occupants?|occupancy)';

const PRESENCE = anyOf(`
  ${SENSED}(detected|sensor|alarm)?${PLACE}  has(moving|still)?target
  (num|numberof)?${PEOPLE}(count|detected)?${PLACE}  targetcount`);
/** Radars add these details, and leave them stale: they count only where the above are missing. */
const PRESENCE_DETAIL = anyOf(`${SENSED}(detection)?(state|status)${PLACE}`);
/** As often the switch that allows detection as its result. */
const DETECTION = anyOf(`${SENSED}detection`);

/** Best first: beside `illuminance_lux`, Zigbee2MQTT's `illuminance` is a raw value. */
const LUX = [
  `illuminancelux${PLACE} (light)?lux${PLACE}`,
  `illuminance${PLACE} (current)?ambientlight(level)? illumination luminance`,
].map(anyOf);
const LIGHT_LEVEL = anyOf('lightlevel (ms)?illuminancemeasurement');
const LIGHT_IN_WORDS = anyOf(`
  (ambient)?(light|illuminance|illumination|luminance)(level|state|status)?
  brightness(level|state|status)`);
const LIGHT_FLAGS: readonly (readonly [RegExp, Subject])[] = [
  [anyOf('(is)?(dark|darkness|twilight|night)'), 'darkness'],
  [anyOf('(is)?(bright|daylight) isday lightdetected illuminanceabovethreshold'), 'daylight'],
];

const WRAPPERS = new Set(['state', 'sensor', 'data', 'servicedata', 'payload']);
/** What lies under these is not the room as it is now. */
const NOT_NOW = anyOf(`
  args .*(config|configuration|settings?|options|schedule|capabilities|thresholds?)
  (old|prev|last).* before from`);
/** Under a named part, these hold that part's value: `{"motion": {"value": true}}`. */
const OWN_VALUE = anyOf('value val measuredvalue detected');
/** No light has these, so `{on: true, battery: 87}` is not a command. */
const SENSOR_ONLY = /^(bat|(status)?(low)?battery.*|tamper|statustampered|humidity|sensitivity)$/;

interface Property {
  /** As it was sent. */
  readonly key: string;
  readonly name: string;
  readonly value: unknown;
}

/**
 * Reads an object by the names of its properties, as Zigbee2MQTT, HomeKit, Matter and many others
 * need. Answers undefined if none of them is a sensor's.
 */
export function readProperties(sensor: string, payload: unknown): Reading[] | undefined {
  const properties = propertiesOf(payload);
  const own = ownValuesOf(payload);
  const light = readLight(sensor, properties);
  const presence = readPresence(sensor, properties, own.get('state'));
  const isOfSensor =
    light.length > 0 ||
    presence !== undefined ||
    [...own.keys()].some((name) => SENSOR_ONLY.test(name));
  if (!isOfSensor) return undefined;
  // What an unreachable sensor says of the room is only the last thing heard from it.
  if (own.get('reachable') === false) return presenceReport(sensor, 'unavailable');

  const said = presence ?? guess(sensor, own.get('state'));
  return [...light, ...said.map((reading) => ({ ...reading, ...cachedBattery(own) }))];
}

/** Those of the payload and of what is nested in it, such as a Matter cluster's. */
function propertiesOf(payload: unknown): Property[] {
  const isWanted = (key: string): boolean => !NOT_NOW.test(normalizeName(key));
  return leavesOf(payload, isWanted).map(({ path, value }) => {
    const [last, parent = last] = path.toReversed();
    const key = OWN_VALUE.test(normalizeName(last)) || last === 'state' ? parent : last;
    return { key, name: normalizeName(key), value };
  });
}

/** What is said of the device as a whole. */
function ownValuesOf(payload: unknown): Map<string, unknown> {
  const entries = entriesOf(payload).flatMap(([key, inner]): [string, unknown][] =>
    WRAPPERS.has(normalizeName(key)) && isRecord(inner) ? entriesOf(inner) : [[key, inner]],
  );
  return new Map(
    entries.map(([key, inner]) => [normalizeName(key), recordOf(inner).value ?? inner]),
  );
}

/** The best kind of property that tells anything decides. Undefined if none is about presence. */
function readPresence(
  sensor: string,
  properties: Property[],
  state: unknown,
): Reading[] | undefined {
  const named = (names: RegExp): Property[] => properties.filter(({ name }) => names.test(name));
  const flags = properties.filter(
    ({ key, value }) => typeof value === 'boolean' && subjectOf(key) === 'presence',
  );
  const sure = [
    // Endpoints are named freely: `occupancy_kitchen`.
    [...named(PRESENCE), ...flags.filter(({ key }) => isEndpoint(key))],
    named(PRESENCE_DETAIL),
    speaksOfPeople(state) ? [{ value: state }] : [],
  ];
  for (const group of sure) {
    const said = group.map(({ value }) => presenceOfCount(value));
    const kind = (['occupied', 'vacant', 'unavailable'] as const).find((one) => said.includes(one));
    if (kind) return [{ kind, sensor }];
  }
  // A sensor whose word is not known: its `state` is that of its own LED or relay.
  if (sure.some((group) => group.length > 0)) return [];
  const detection = named(DETECTION).at(0);
  return detection && guess(sensor, detection.value);
}

function isEndpoint(key: string): boolean {
  const [first, ...rest] = wordsOf(key);
  return (
    /^(occupancy|presence|motion)$/.test(first) && !/switch|detection|led|light/.test(rest.join())
  );
}

function guess(sensor: string, value: unknown): Reading[] {
  const kind = presenceOf(value);
  return kind ? [{ kind, sensor, isGuess: true }] : [];
}

/** Lux if there is any, else a word, else a flag. */
function readLight(sensor: string, properties: Property[]): Reading[] {
  const read = (names: RegExp, reader: (value: unknown) => Reading[]): Reading[] =>
    properties.filter(({ name }) => names.test(name)).flatMap(({ value }) => reader(value));
  return [
    ...LUX.flatMap((names) => read(names, (value) => luxReport(sensor, value))),
    ...read(LIGHT_LEVEL, (value) => luxReport(sensor, luxOfLightLevel(value))),
    ...read(LIGHT_IN_WORDS, (value) => lightLevelReport(sensor, value)),
    ...LIGHT_FLAGS.flatMap(([names, flag]) =>
      read(names, (value) => reportsOf(sensor, flag, value)),
    ),
  ].slice(0, 1);
}

/** Zigbee2MQTT, known by its `linkquality`, sends all it has cached whenever one value changes. */
function cachedBattery(own: Map<string, unknown>): { battery?: string } {
  const battery = sensorPath(own.get('battery'), own.get('voltage'));
  return battery && own.has('linkquality') ? { battery } : {};
}
