import { isRecord } from '../../base/values';
import { recordOf, textOf } from '../unchecked';
import { readValue, type Subject, subjectOf } from './names';
import { presenceReport, type Reader, type Report, type SensorMessage } from './report';
import { presenceOf } from './values';

const SENSING_ENTITY = /^(binary_sensor|sensor|person|device_tracker|zone)\.\w+$/;
const PRESENCE_CLASS = /^(motion|moving|occupancy|presence)$/;
/** These stand for presence when somebody wires them in, as for a wardrobe's light. */
const OPENING_CLASS = /^(door|garage_door|opening|window)$/;

/** The nodes of node-red-contrib-home-assistant-websocket, and Home Assistant's own events. */
export const readHomeAssistant: Reader = (message) => {
  const payload = recordOf(message.payload);
  const event = recordOf(payload.event);
  const change = [payload, event, event.data, payload.data].find(isStateChange);
  if (change) return readChange(recordOf(change));
  if ('event_type' in payload || 'event_type' in event) return [];
  if ('entity_id' in payload && 'state' in payload) return readEntity(payload);
  return readChosenState(message);
};

function isStateChange(value: unknown): boolean {
  return isRecord(value) && 'new_state' in value;
}

/** A stream of events carries every entity of the house: only sensors of presence or light count. */
function readChange(change: Readonly<Record<string, unknown>>): Report[] {
  const id = textOf(change.entity_id);
  if (!isRecord(change.new_state)) return presenceReport(id, 'unavailable');
  const entity = { entity_id: id, ...change.new_state };
  const counts = SENSING_ENTITY.test(id) && !OPENING_CLASS.test(deviceClassOf(entity));
  return counts && !id.startsWith('zone.') ? readEntity(entity) : [];
}

/** The state alone, with the entity in the topic or in `msg.data`. */
function readChosenState({ topic, payload, properties }: SensorMessage): Report[] | undefined {
  const data = recordOf(properties.data);
  const id = textOf(data.entity_id) || topic;
  if (typeof payload === 'object' || !SENSING_ENTITY.test(id)) return undefined;
  const { attributes } = recordOf(data.new_state ?? data);
  return readEntity({ entity_id: id, state: payload, attributes });
}

function readEntity(entity: Readonly<Record<string, unknown>>): Report[] {
  const id = textOf(entity.entity_id);
  const { state } = entity;
  if (/^(person|device_tracker)\./.test(id) && textOf(state)) {
    // Away from home, the state is the name of whatever zone they are in.
    const elsewhere = presenceOf(state) === 'unavailable' ? 'unavailable' : 'vacant';
    return presenceReport(id, /^(home|on|true)$/i.test(textOf(state)) ? 'occupied' : elsewhere);
  }
  return readValue(id, subjectOfEntity(id, deviceClassOf(entity)), state);
}

function deviceClassOf(entity: Readonly<Record<string, unknown>>): string {
  return textOf(recordOf(entity.attributes).device_class);
}

function subjectOfEntity(id: string, deviceClass: string): Subject {
  if (PRESENCE_CLASS.test(deviceClass) || OPENING_CLASS.test(deviceClass)) return 'presence';
  if (deviceClass === 'illuminance') return 'illuminance';
  if (deviceClass && deviceClass !== 'enum') return 'other';
  return subjectOf(id) ?? (/^sensor\.|_(status|online)$/.test(id) ? 'other' : 'presence');
}
