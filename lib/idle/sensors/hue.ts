import { isRecord } from '../../base/values';
import { itemsOf, recordOf, textOf } from '../unchecked';
import { readProperties } from './properties';
import { presenceReport, type Reader, type Reading, sensorPath } from './report';
import { luxOfLightLevel, luxReport, presenceOf } from './values';

/** Sensors of Hue's first API and of deCONZ, which copies it, and deCONZ's websocket events. */
export const readHueSensor: Reader = ({ topic, payload }) => {
  const { t, r, id, uniqueid, type, name, state, config } = recordOf(payload);
  const isEvent = t === 'event' && typeof r === 'string';
  if (isEvent && r !== 'sensors') return [];
  if (!isEvent && !/^(ZLL|ZHA|CLIP)/.test(textOf(type))) return undefined;

  const sensor = sensorPath(topic, id ?? uniqueid ?? name);
  const { reachable, on } = recordOf(config);
  // Switched off in its app, a sensor keeps its last state for good.
  if (reachable === false || on === false) return presenceReport(sensor, 'unavailable');
  return readProperties(sensor, state) ?? [];
};

/** Hue's second API: a resource, a reply or event that lists some, or a list of such events. */
export const readHueResources: Reader = ({ topic, payload }) => {
  const envelopes = Array.isArray(payload) ? itemsOf(payload) : [payload];
  const resources = envelopes
    .flatMap((envelope) => {
      const { data } = recordOf(envelope);
      return Array.isArray(data) ? itemsOf(data) : [envelope];
    })
    .map(recordOf)
    .filter(isResource);
  if (resources.length === 0) return undefined;
  return itemsOf(resources).flatMap((resource) => readResource(topic, recordOf(resource)));
};

function isResource({
  type,
  id,
  owner,
  id_v1,
  motion,
}: Readonly<Record<string, unknown>>): boolean {
  if (isRecord(motion) && ('motion' in motion || 'motion_report' in motion)) return true;
  return Boolean(textOf(type) && textOf(id) && (isRecord(owner) || textOf(id_v1)));
}

function readResource(topic: string, resource: Readonly<Record<string, unknown>>): Reading[] {
  const device = sensorPath(topic, recordOf(resource.owner).rid);
  if (resource.type === 'zigbee_connectivity') {
    return resource.status === 'connected' ? [] : presenceReport(device, 'unavailable');
  }
  const sensor = sensorPath(device, resource.id);
  const motion = recordOf(resource.motion);
  const light = recordOf(resource.light);
  const level = recordOf(light.light_level_report).light_level ?? light.light_level;
  const presence =
    motion.motion_valid === false
      ? 'unavailable'
      : presenceOf(recordOf(motion.motion_report).motion ?? motion.motion);
  return [...luxReport(sensor, luxOfLightLevel(level)), ...presenceReport(sensor, presence)];
}
