import { normalizeName } from '../../base/names';
import { isRecord } from '../../base/values';
import { entriesOf, recordOf } from '../unchecked';
import { type Presence, presenceReport, type Report, sensorPath } from './report';
import { luxOfLightLevel, luxReport, presenceOf, presenceOfCount } from './values';

const PRESENCE =
  /^(occupancy|occupied|presence|present|motion|movement|pir|hastarget)(detected|detection|l?\d+)?$/;
/** Radars add these details, and leave them stale: they count only where the above are missing. */
const PRESENCE_DETAIL = /^(human)?(occupancy|presence|motion)(state|status)$/;
/** Best first: beside `illuminance_lux`, Zigbee2MQTT's `illuminance` is a raw value. */
const LUX = ['illuminancelux', 'lux', 'illuminance', 'currentambientlightlevel'];
const WRAPPERS = new Set(['state', 'sensor', 'data', 'servicedata', 'payload']);
/** No light has these, so `{on: true, battery: 87}` is not a command. */
const SENSOR_ONLY = /^(bat|(status)?(low)?battery.*|tamper|statustampered|humidity|sensitivity)$/;

type Properties = Map<string, unknown>;

/**
 * Reads an object by the names of its properties, as Zigbee2MQTT, HomeKit, HueMagic and many others
 * need. Answers undefined if none of them is a sensor's.
 */
export function readProperties(sensor: string, value: unknown): Report[] | undefined {
  const properties = propertiesOf(value);
  const names = [...properties.keys()];
  const isOfSensor = (name: string): boolean =>
    PRESENCE.test(name) || PRESENCE_DETAIL.test(name) || SENSOR_ONLY.test(name);
  const light = readLight(sensor, properties);
  if (light.length === 0 && !names.some(isOfSensor)) return undefined;
  // What an unreachable sensor says of the room is only the last thing heard from it.
  if (properties.get('reachable') === false) return presenceReport(sensor, 'unavailable');

  const kind =
    presenceAmong(properties, PRESENCE) ??
    presenceAmong(properties, PRESENCE_DETAIL) ??
    presenceOf(properties.get('state'));
  return kind ? [...light, { kind, sensor, ...cachedBattery(properties) }] : light;
}

function propertiesOf(value: unknown): Properties {
  const entries = entriesOf(value).flatMap(([key, inner]): [string, unknown][] =>
    WRAPPERS.has(normalizeName(key)) && isRecord(inner) ? entriesOf(inner) : [[key, inner]],
  );
  return new Map(entries.map(([key, inner]) => [normalizeName(key), unwrap(inner)]));
}

function unwrap(value: unknown): unknown {
  return recordOf(value).value ?? value;
}

function presenceAmong(properties: Properties, names: RegExp): Presence | undefined {
  const said = [...properties]
    .filter(([name]) => names.test(name))
    .map(([, value]) => presenceOfCount(value));
  return (['occupied', 'vacant', 'unavailable'] as const).find((kind) => said.includes(kind));
}

function readLight(sensor: string, properties: Properties): Report[] {
  const name = LUX.find((candidate) => properties.has(candidate));
  const lux = name ? properties.get(name) : luxOfLightLevel(properties.get('lightlevel'));
  return luxReport(sensor, lux);
}

/** Zigbee2MQTT, known by its `linkquality`, sends all it has cached whenever one value changes. */
function cachedBattery(properties: Properties): { battery?: string } {
  const battery = sensorPath(properties.get('battery'), properties.get('voltage'));
  return battery && properties.has('linkquality') ? { battery } : {};
}
