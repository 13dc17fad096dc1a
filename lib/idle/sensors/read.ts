import { isBlank } from '../../base/fields';
import { normalizeName } from '../../base/names';
import { entriesOf, recordOf, textOf } from '../unchecked';
import { readAvailability } from './availability';
import { isSentByZigbee, readFrigate, readZigbeeAttribute } from './bridges';
import { readHomeAssistant } from './home-assistant';
import { readHueResources, readHueSensor } from './hue';
import { nameIn, readValue, subjectOf } from './names';
import { readProperties } from './properties';
import {
  asGuesses,
  ignored,
  presenceReport,
  type Reader,
  type SensorMessage,
  sensorPath,
} from './report';
import { readShelly } from './shelly';
import { readTasmota, withoutTasmotaPrefix } from './tasmota';
import {
  isAvailability,
  isInLux,
  lightWordReport,
  measurementOf,
  plainValueOf,
  presenceOf,
} from './values';
import { readZWave } from './zwave';

const ESPHOME_TOPIC = /\/(binary_sensor|sensor|text_sensor|switch|number|select)\/([^/]+)\/state$/;
const FAMILY_TOPIC =
  /^(zigbee2mqtt|z2m|zwave|shell(y|ies)|homeassistant|esphome|tasmota|frigate|stat\/|tele\/)/i;
const IDS_BESIDE = ['entity_id', 'deviceId', 'device_id', 'device', 'sensor'];
const IDS_INSIDE = [
  ...['uniqueid', 'address', 'addr', 'mac', 'device_id', 'deviceId', 'id'],
  ...['idx', 'nodeId', 'item', 'device', 'sensor'],
];
/** Where an event says which of a device's values it carries. */
const VALUE_NAMES = ['attributeName', 'attribute', 'characteristic', 'property', 'name'];
const HOUSEKEEPING_PROPERTY = /^(status.+|lastupdated|updated?|action|contact|smoke|waterleak)$/;

/** The sensor that a message comes from, where its family has no way of its own to say so. */
export function senderOf({ topic, payload, properties }: SensorMessage): string {
  const { item, info, meta, knx, name } = properties;
  // An item of openHAB's has the same name whichever kind of event is in the topic.
  if (textOf(item)) return textOf(item);
  // HueMagic, deCONZ's nodes, KNX's and HomeKit's give all sensors one topic, or none.
  const beside = sensorPath(
    recordOf(info).id ?? recordOf(meta).uniqueid ?? recordOf(knx).destination,
  );
  const id = beside || firstOf(payload, IDS_INSIDE) || firstOf(properties, IDS_BESIDE);
  return sensorPath(withoutTasmotaPrefix(topic) || name, id !== topic && id);
}

/** Reads what can only have come from a sensor. */
export const readSensor: Reader = (message) =>
  readAvailability(message) ??
  readHomeAssistant(message) ??
  readShelly(message) ??
  readTasmota(message) ??
  readZWave(message) ??
  readFrigate(message) ??
  readZigbeeAttribute(message) ??
  readHueSensor(message) ??
  readHueResources(message) ??
  readQuantity(message) ??
  readAttributeEvent(message) ??
  readProperties(senderOf(message), message.payload) ??
  readLooselyNamed(message);

/** Reads `"ON"`, `1` or `{state: true}`, which a sensor and a light switch might both send. */
export const readPlainPresence: Reader = (message) => {
  const value = plainValueOf(message.payload);
  if (!presenceOf(value)) return undefined;
  return asGuesses(readValue(senderOf(message), 'presence', value));
};

/** Recognises the rest of what sensors and their bridges say, so that it raises no error. */
export const readHousekeeping: Reader = (message) => {
  const { topic, payload } = message;
  if (recordOf(payload).reachable === false)
    return presenceReport(senderOf(message), 'unavailable');
  const value = plainValueOf(payload);
  const isHousekeeping =
    FAMILY_TOPIC.test(topic) ||
    (topic !== '' && (isBlank(value) || measurementOf(value) !== undefined)) ||
    isAvailability(value) ||
    entriesOf(payload).some(
      ([key]) => subjectOf(key) ?? HOUSEKEEPING_PROPERTY.test(normalizeName(key)),
    );
  return isHousekeeping ? [] : undefined;
};

/** A number that comes with its unit, or with a KNX datapoint type: even a 1 is then no person. */
const readQuantity: Reader = (message) => {
  const { payload, properties } = message;
  const value = plainValueOf(payload);
  const unit =
    firstOf(payload, ['unit', 'units']) || firstOf(properties, ['payloadmeasureunit', 'unit']);
  const type = textOf(recordOf(properties.knx).dpt).replace(/^DPT/i, '');
  if (isInLux(unit) || isInLux(value) || /^(9\.004|7\.013)$/.test(type)) {
    const readings = readValue(senderOf(message), 'illuminance', value);
    // The unit in an object may be that of one value among several.
    return readProperties(senderOf(message), payload) ?? readings;
  }
  const isMeasured = type
    ? !/^1(\.|$)/.test(type)
    : /^(°.|%|k?Wh?|m?[VA]|hPa|ppm|[cm]?m|s)$/.test(unit);
  return isMeasured && measurementOf(value) !== undefined
    ? ignored(senderOf(message), value)
    : undefined;
};

/** `{"name": "motion", "value": "active"}`, as Hubitat, SmartThings and Matter controllers send. */
const readAttributeEvent: Reader = (message) => {
  const event = recordOf(message.payload);
  const name = firstOf(event, VALUE_NAMES) || firstOf(event.path, VALUE_NAMES);
  if (!name || !('value' in event) || subjectOf(name) === undefined) return undefined;
  const sensor = senderOf(message);
  return (
    readProperties(sensor, { ...event, value: undefined, [name]: event.value }) ??
    readValue(sensorPath(sensor, name), subjectOf(name) ?? 'other', event.value)
  );
};

/** A device's properties have been read by their exact names by now: any other is a guess. */
const readLooselyNamed: Reader = (message) => {
  if (!isSentByZigbee(message.topic, message.payload))
    return readNamedValue(message) ?? readLightWord(message);
  const readings = readNamedValue(message)?.filter(({ kind }) => !/^(bright|dark)$/.test(kind));
  return readings && asGuesses(readings);
};

/** One value, on a topic that says what it is: ESPHome, and any bridge with a topic per value. */
const readNamedValue: Reader = (message) => {
  const value = plainValueOf(message.payload);
  if (typeof value === 'object') return undefined;
  const sensor = senderOf(message);

  const entity = ESPHOME_TOPIC.exec(message.topic);
  if (entity) {
    const [, domain, name] = entity;
    const unnamed = domain === 'binary_sensor' && !name.endsWith('status') ? 'presence' : 'other';
    return readValue(
      sensor,
      domain.endsWith('sensor') ? (subjectOf(name) ?? unnamed) : 'other',
      value,
    );
  }
  // deCONZ's node names the value in `payload_format`.
  const name = firstOf(message.properties, ['payload_format', 'item']) || nameIn(message.topic);
  const subject = subjectOf(name);
  if (subject === undefined) return undefined;
  const readings = readValue(sensor, subject, value);
  // A topic such as `motion-light` may as well carry a colour: that is left to the commands.
  const isReading =
    readings[0].kind !== 'ignored' ||
    isBlank(value) ||
    presenceOf(value) !== undefined ||
    measurementOf(value) !== undefined;
  return isReading || subject === 'other' ? readings : undefined;
};

const readLightWord: Reader = (message) => {
  const reports = lightWordReport(senderOf(message), plainValueOf(message.payload));
  return reports.length > 0 ? reports : undefined;
};

function firstOf(record: unknown, keys: readonly string[]): string {
  return keys.map((key) => sensorPath(recordOf(record)[key])).find(Boolean) ?? '';
}
