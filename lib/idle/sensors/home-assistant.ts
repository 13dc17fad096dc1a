import { isRecord } from '../../base/values';
import { OWN_ATTRIBUTE } from '../home-assistant/discovery';
import { itemsOf, recordOf, textOf } from '../unchecked';
import { readValue, type Subject, subjectOf } from './names';
import {
  asGuesses,
  ignored,
  presenceReport,
  type Reader,
  type Reading,
  type SensorMessage,
} from './report';
import { anyOf, isInLux, lightWordReport, presenceOf } from './values';

const SENSING = anyOf('binary_sensor sensor person device_tracker zone sun');
/** Things that are switched or set. Helpers such as `input_boolean` are not among them. */
const CONTROLLED = anyOf(`
  light switch fan cover lock valve climate humidifier water_heater media_player remote siren vacuum
  camera number select button event update automation script scene weather alarm_control_panel`);
const PRESENCE_CLASS = anyOf('motion moving occupancy presence');
/** These stand for presence when somebody wires them in, as for a wardrobe's light. */
const OPENING_CLASS = anyOf('door garage_door opening window');

type Entity = Readonly<Record<string, unknown>>;

/** The nodes of node-red-contrib-home-assistant-websocket, and Home Assistant's own events. */
export const readHomeAssistant: Reader = (message) => {
  const payload = recordOf(message.payload);
  const event = recordOf(payload.event);
  const change = [payload, event, event.data, payload.data].map(recordOf).find(isStateChange);
  if (change) return readChange(change);
  if ([payload, event, message.properties].some((part) => 'event_type' in part)) return [];
  // The device node sends its trigger, and the get entities node a list.
  const entity = [payload, payload.to_state].find(isEntity);
  if (entity) return readEntity(entity);
  const entities = itemsOf(message.payload).filter(isEntity);
  return entities.length > 0 ? entities.flatMap(readAmongMany) : readChosenState(message);
};

/** Whether Home Assistant tells of a device here, and not of a helper that the user has made. */
export function isOfDeviceEntity(message: SensorMessage): boolean {
  const { payload } = message;
  const { state = payload } = entityBeside(message);
  // A flow may have put a command in place of the state.
  const isState = isRecord(payload)
    ? 'entity_id' in payload
    : typeof payload !== 'string' || payload === state;
  const domain = domainOf(textOf(recordOf(payload).entity_id) || entityIdOf(message));
  return isState && (SENSING.test(domain) || CONTROLLED.test(domain));
}

function entityBeside({ properties }: SensorMessage): Entity {
  const data = recordOf(properties.data);
  return recordOf(recordOf(data.event).new_state ?? data.new_state ?? data);
}

function isStateChange(value: Entity): boolean {
  return 'new_state' in value;
}

function isEntity(value: unknown): value is Entity {
  return isRecord(value) && 'entity_id' in value && 'state' in value;
}

function domainOf(id: string): string {
  return /^(\w+)\.\w+$/.exec(id)?.[1] ?? '';
}

function entityIdOf({ topic, properties }: SensorMessage): string {
  return textOf(recordOf(properties.data).entity_id) || topic;
}

function readChange({ entity_id, new_state }: Entity): Reading[] {
  return isRecord(new_state)
    ? readAmongMany({ entity_id, ...new_state })
    : presenceReport(textOf(entity_id), 'unavailable');
}

/** Events and lists may carry every entity of the house: only sensors of presence or light count. */
function readAmongMany(entity: Entity): Reading[] {
  const id = textOf(entity.entity_id);
  const readings = readEntity(entity);
  const counts = domainOf(id) !== 'zone' && !readings.some(({ isGuess }) => isGuess);
  return counts ? readings : ignored(id, entity.state);
}

/** The state alone, with the entity in the topic or in `msg.data`. */
function readChosenState(message: SensorMessage): Reading[] | undefined {
  const id = entityIdOf(message);
  const domain = domainOf(id);
  const { payload } = message;
  if (typeof payload === 'object') return undefined;
  if (!SENSING.test(domain)) {
    // `switch.camera_motion_detection` is a setting. The others are left to the general rules.
    return CONTROLLED.test(domain) && subjectOf(id) ? ignored(id, payload) : undefined;
  }
  const { attributes, state } = entityBeside(message);
  // Cast to a boolean, both of the sun's states are the same.
  const said = domain === 'sun' ? (state ?? payload) : payload;
  return readEntity({ entity_id: id, state: said, attributes });
}

function readEntity({ entity_id, state, attributes }: Entity): Reading[] {
  const id = textOf(entity_id);
  const domain = domainOf(id);
  if (/^(person|device_tracker)$/.test(domain) && textOf(state)) {
    // Away from home, the state is the name of whatever zone they are in.
    const elsewhere = presenceOf(state) === 'unavailable' ? 'unavailable' : 'vacant';
    return presenceReport(id, /^(home|on|true)$/i.test(textOf(state)) ? 'occupied' : elsewhere);
  }
  const { device_class, unit_of_measurement, source } = recordOf(attributes);
  const deviceClass = textOf(device_class);
  // A lamp that heard its own occupancy would keep itself on.
  if (source === OWN_ATTRIBUTE.source) return ignored(id, state);
  if (CONTROLLED.test(domain) && subjectOf(id)) return ignored(id, state);
  const inWords = domain === 'sensor' ? lightWordReport(id, state) : [];
  if (inWords.length > 0) return inWords;
  const subject = subjectOfEntity(id, deviceClass, textOf(unit_of_measurement));
  const readings = readValue(id, subject, state);
  if (SENSING.test(domain) && !OPENING_CLASS.test(deviceClass)) return readings;
  return subject === 'presence' ? asGuesses(readings) : ignored(id, state);
}

function subjectOfEntity(id: string, deviceClass: string, unit: string): Subject {
  if (PRESENCE_CLASS.test(deviceClass) || OPENING_CLASS.test(deviceClass)) return 'presence';
  if (deviceClass === 'light' || domainOf(id) === 'sun') return 'daylight';
  if (deviceClass === 'illuminance' || isInLux(unit)) {
    return /_(threshold|offset|calibration)$/.test(id) ? 'other' : 'illuminance';
  }
  if (deviceClass && deviceClass !== 'enum') return 'other';
  const named = subjectOf(id);
  // A number in seconds or per cent is no count of people.
  if (named === 'presence' && unit && !/^(people|persons?|objects|targets)$/i.test(unit))
    return 'other';
  if (named) return named;
  return /^sensor\.|_(status|online)$/.test(id) ? 'other' : 'presence';
}
