// Tells what a plug, a bulb or a thermostat reports from what is meant for the lamp.
import { normalizeName } from '../../base/names';
import { entriesOf, recordOf, textOf } from '../unchecked';
import { FRIGATE_TOPIC, isSentByZigbee } from './bridges';
import { isOfDeviceEntity } from './home-assistant';
import { nameIn, wordsOf } from './names';
import type { SensorMessage } from './report';
import { anyOf } from './values';

const DEVICE_TOPICS = [
  FRIGATE_TOPIC,
  /^(zwave[^/]*|shellies|shelly[^/]*-[^/]+|cmnd|tasmota\/discovery)\//i,
  /^wled\/.+\/([gcv]|api|col)$/,
  // Lamps of our own, as they appear to Home Assistant.
  /^glowline\/[\da-f]{12}\//,
];
/** Nothing that commands a light sends these. */
const DEVICE_PROPERTY = anyOf(`
  linkquality lqi rssi lastseen update voltage current energy poweronbehavior`);
/** A command may hold these, but on a topic they are a device's state. */
const STATE_PROPERTY = anyOf('colormode reachable');
const APPLIANCE = anyOf(`
  (power|relay|plug|socket|outlet|light|lamp|bulb|led|dimmer)s?\\d* fan lock valve pump heater heating
  tv cover blinds? shutters? door window contact siren`);

/** Whether a bridge keeps this topic for one of its devices, so that even `…/set` is not for us. */
export function isDeviceTopic(topic: string, payload: unknown): boolean {
  return isSentByZigbee(topic, payload) || DEVICE_TOPICS.some((pattern) => pattern.test(topic));
}

/** Whether a device tells of itself here. Then it is no command, however much it looks like one. */
export function isDeviceReport(message: SensorMessage): boolean {
  const { topic, payload } = message;
  if (isDeviceTopic(topic, payload) || isOfDeviceEntity(message)) return true;
  const { state, power, brightness, color } = recordOf(payload);
  if (state !== undefined && typeof power === 'number') return true;
  if ((brightness ?? color) !== undefined && /\/(state|status)$/.test(topic)) return true;
  return entriesOf(payload)
    .map(([key]) => normalizeName(key))
    .some((name) => DEVICE_PROPERTY.test(name) || (topic !== '' && STATE_PROPERTY.test(name)));
}

/** Whether the sender is named as a thing that is on or open with nobody there. */
export function isAppliance({ topic, properties }: SensorMessage): boolean {
  if (/(^|\/)(pir|motion|presence|occupancy)\//i.test(topic)) return false;
  const name = textOf(properties.item) || nameIn(topic);
  return APPLIANCE.test(wordsOf(name).findLast((word) => !/^\d*$/.test(word)) ?? '');
}
