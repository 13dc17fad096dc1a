import { isRecord } from '../../base/values';
import { entriesOf, itemsOf, recordOf, textOf } from '../unchecked';
import { readValue, subjectOf } from './names';
import { readProperties } from './properties';
import { ignored, presenceReport, type Reader, type Reading, sensorPath } from './report';
import { presenceOf } from './values';

const FIRST_GENERATION = /^(shellies\/[^/]+)\/(.+)$/;
const COMPONENT_STATUS = /^(.+)\/status\/([a-z]+:\d+|sys|wifi|cloud|mqtt|ble|ws|eth)$/;
const NOTIFICATIONS = /\/events\/rpc$/;

/** A sensor gets one name whether it is heard as a status or as a notification. */
export const readShelly: Reader = ({ topic, payload }) => {
  const { method, params, src } = recordOf(payload);
  if (textOf(method).startsWith('Notify')) {
    const device = NOTIFICATIONS.test(topic) ? topic.replace(NOTIFICATIONS, '') : textOf(src);
    return [
      ...entriesOf(params).flatMap(([name, status]) => readComponent(device, name, status)),
      ...itemsOf(recordOf(params).events).flatMap((event) => readEvent(device, event)),
    ];
  }
  const status = COMPONENT_STATUS.exec(topic);
  if (status && isRecord(payload)) return readComponent(status[1], status[2], payload);
  const first = FIRST_GENERATION.exec(topic);
  return first ? readFirstGeneration(first[1], first[2], payload) : undefined;
};

function readComponent(device: string, name: string, status: unknown): Reading[] {
  const sensor = sensorPath(device, name);
  const { state, value, lux, illumination } = recordOf(status);
  if (name.startsWith('illuminance:')) return readValue(sensor, 'illuminance', lux ?? illumination);
  const reading = state ?? value;
  // Inputs and Bluetooth sensors can also hold numbers, which are measurements.
  const senses = /^(input|presencezone|occupancy|bthomesensor):/.test(name);
  if (senses && typeof reading === 'boolean') return readValue(sensor, 'presence', reading);
  return isRecord(status) ? ignored(sensor, reading ?? status) : [];
}

/** Scripts pass on what BLU sensors broadcast as the `data` of an event. */
function readEvent(device: string, event: unknown): Reading[] {
  const { component, data } = recordOf(event);
  const { address, addr } = recordOf(data);
  return (
    readProperties(sensorPath(device, address ?? addr ?? component), data) ??
    readComponent(device, textOf(component), event)
  );
}

function readFirstGeneration(device: string, path: string, payload: unknown): Reading[] {
  const name = sensorPath(device, path);
  if (/^input\/\d+$/.test(path)) return presenceReport(name, presenceOf(payload));
  if (isRecord(payload)) return readProperties(device, payload) ?? [];
  return readValue(name, subjectOf(path) ?? 'other', payload);
}
