import { isBlank } from '../../base/fields';
import { normalizeName } from '../../base/names';
import { isRecord } from '../../base/values';
import { entriesOf, recordOf, textOf } from '../unchecked';
import { readAvailability } from './availability';
import { readHomeAssistant } from './home-assistant';
import { readHueResources, readHueSensor } from './hue';
import { readValue, subjectOf } from './names';
import { readProperties } from './properties';
import { presenceReport, type Reader, type SensorMessage, sensorPath } from './report';
import { readShelly } from './shelly';
import { readTasmota, withoutTasmotaPrefix } from './tasmota';
import { isAvailability, measurementOf, presenceOf } from './values';
import { readZWave } from './zwave';

const ESPHOME_TOPIC = /\/(binary_sensor|sensor|text_sensor|switch|number|select)\/([^/]+)\/state$/;
const FAMILY_TOPIC =
  /^(zigbee2mqtt|z2m|zwave|shell(y|ies)|homeassistant|esphome|tasmota|stat\/|tele\/)/i;
const ID_PROPERTIES = ['uniqueid', 'address', 'addr', 'mac', 'device_id', 'deviceId', 'id'];
const HOUSEKEEPING_PROPERTY = /^(status.+|lastupdated|updated?|action|contact|smoke|waterleak)$/;

/** The sensor that a message comes from, where its family has no way of its own to say so. */
export function senderOf({ topic, payload, properties }: SensorMessage): string {
  // HueMagic, deCONZ's nodes and HomeKit's give all sensors one topic, or none.
  const beside = recordOf(properties.info).id ?? recordOf(properties.meta).uniqueid;
  const inside = ID_PROPERTIES.map((key) => sensorPath(recordOf(payload)[key])).find(Boolean);
  return sensorPath(withoutTasmotaPrefix(topic) || properties.name, beside ?? inside);
}

/** Reads what can only have come from a sensor. */
export const readSensor: Reader = (message) =>
  readAvailability(message) ??
  readHomeAssistant(message) ??
  readShelly(message) ??
  readTasmota(message) ??
  readZWave(message) ??
  readHueSensor(message) ??
  readHueResources(message) ??
  readProperties(senderOf(message), message.payload) ??
  readNamedValue(message);

/** Reads `"ON"`, `1` or `{state: true}`, which a sensor and a light switch might both send. */
export const readPlainPresence: Reader = (message) => {
  const presence = presenceOf(plainValueOf(message.payload));
  return presence && presenceReport(senderOf(message), presence);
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
  const name = textOf(message.properties.payload_format) || nameIn(message.topic);
  const subject = subjectOf(name);
  if (subject === undefined) return undefined;
  // A topic such as `motion-light` may as well carry a colour: that is left to the commands.
  const isReading =
    isBlank(value) || presenceOf(value) !== undefined || measurementOf(value) !== undefined;
  return isReading || subject === 'other' ? readValue(sensor, subject, value) : undefined;
};

function nameIn(topic: string): string {
  return (
    topic.split('/').findLast((level) => !/^(state|status|value|level|\d+)$/i.test(level)) ?? ''
  );
}

function plainValueOf(payload: unknown): unknown {
  return isRecord(payload) ? (payload.state ?? payload.value ?? payload.val ?? payload) : payload;
}
