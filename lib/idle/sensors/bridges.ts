// Bridges that give each of a device's values, its settings too, a topic of its own.
import { isRecord } from '../../base/values';
import { isBytes } from '../../color/json-text';
import { textOf } from '../unchecked';
import { readValue } from './names';
import { readProperties } from './properties';
import { ignored, type Reader } from './report';

/** Zigbee2MQTT's base topic, also as people rename it when they run several. */
const ZIGBEE_TOPIC = /^(?:[^/]+\/)??[^/]*(?:zigbee|z2m)[^/]*\/(.+)$/i;
export const FRIGATE_TOPIC = /^(?:[^/]+\/)??frigate[^/]*\/(.+)$/i;

/** A bridge's own topics and its announcements describe devices, and so look like readings. */
export function isBridgeTopic(topic: string): boolean {
  if (/^homeassistant\/.+\/config$/.test(topic)) return true;
  return /^bridge\/(?!state$)/.test(ZIGBEE_TOPIC.exec(topic)?.[1] ?? '');
}

/** On a device's own topic it sends only JSON objects: anything else is the work of a flow. */
export function isSentByZigbee(topic: string, payload: unknown): boolean {
  const path = ZIGBEE_TOPIC.exec(topic)?.[1];
  if (path === undefined || /^[sg]et$/.test(path)) return false;
  const first = isBytes(payload) ? String.fromCharCode(payload[0]) : textOf(payload)[0];
  return path.includes('/') || isRecord(payload) || first === '{';
}

/** Zigbee2MQTT with `output: attribute`: the last level is what would be a property's name. */
export const readZigbeeAttribute: Reader = ({ topic, payload }) => {
  const levels = ZIGBEE_TOPIC.exec(topic)?.[1].split('/') ?? [];
  if (levels.length < 2 || isRecord(payload)) return undefined;
  const readings = readProperties(topic, { [levels[levels.length - 1]]: payload });
  return readings?.length === 0 ? ignored(topic, payload) : readings;
};

/** A camera's or a zone's `motion` and `person`. Under `…/state` it tells what is switched on. */
export const readFrigate: Reader = ({ topic, payload }) => {
  const path = FRIGATE_TOPIC.exec(topic)?.[1];
  if (path === undefined) return undefined;
  if (/^[^/]+\/(motion|person(\/active)?)$/.test(path))
    return readValue(topic, 'presence', payload);
  return path.endsWith('/state') || isRecord(payload) ? ignored(topic, payload) : undefined;
};
