import { normalizeName } from '../../base/names';
import { isRecord } from '../../base/values';
import { recordOf, textOf } from '../unchecked';
import {
  ignored,
  type Presence,
  presenceReport,
  type Reader,
  type Reading,
  sensorPath,
} from './report';
import { luxReport, measurementOf, presenceOf, presenceOfCount } from './values';

/** Z-Wave JS UI's topics: the node, a command class by name or number, the endpoint, a property. */
const NAMED_TOPIC = /^(.+)\/(\w+)\/endpoint_(\d+)\/(.+)$/;
const NUMBERED_TOPIC = /^(zwave.*)\/(\d+)\/(\d+)\/(\D.*)$/i;

const HOME_SECURITY = 7;
/** The Home Security events for idle, and for motion with and without a location. */
const MOTION_EVENTS = new Map<unknown, Presence>([
  [0, 'vacant'],
  [7, 'occupied'],
  [8, 'occupied'],
]);

interface Value {
  readonly sensor: string;
  /** By number or by name. */
  readonly commandClass: string;
  readonly property: string;
  readonly value: unknown;
}

export const readZWave: Reader = ({ topic, payload }) => {
  const match = NAMED_TOPIC.exec(topic) ?? NUMBERED_TOPIC.exec(topic);
  if (!match) return readEvent(topic, payload);
  const value = isRecord(payload) ? payload.value : payload;
  return readValue({ sensor: topic, commandClass: match[2], property: match[4], value });
};

/** Events of node-red-contrib-zwave-js, old and new, and of Z-Wave JS's own server. */
function readEvent(topic: string, payload: unknown): Reading[] | undefined {
  const outer = recordOf(payload);
  const event = isRecord(outer.event) ? outer.event : outer;
  const nodeId = event.nodeId ?? event.node;
  const isZWave = typeof event.event === 'string' || 'commandClass' in event;
  if (!isZWave || measurementOf(nodeId) === undefined) return undefined;

  const node = sensorPath(topic, 'node', nodeId);
  if (normalizeName(event.event) === 'dead') return presenceReport(node, 'unavailable');
  const body = recordOf(event.eventBody ?? event.object ?? event.args ?? event);
  const notification = recordOf(body.args ?? body);
  if (notification.type === HOME_SECURITY) {
    return presenceReport(node, MOTION_EVENTS.get(notification.event));
  }
  const id = recordOf(body.valueId ?? body);
  const property = sensorPath(id.property, id.propertyKey);
  return readValue({
    sensor: sensorPath(node, id.endpoint ?? 0, property),
    commandClass: sensorPath(id.commandClass) || textOf(id.commandClassName),
    property,
    value: body.newValue ?? body.value ?? body.currentValue,
  });
}

function readValue({ sensor, commandClass, property, value }: Value): Reading[] {
  const is = (classes: RegExp, properties: RegExp): boolean =>
    classes.test(normalizeName(commandClass)) && properties.test(normalizeName(property));

  if (is(/^(113|notification)$/, /motion/)) {
    const event = measurementOf(value);
    return presenceReport(
      sensor,
      event === undefined ? presenceOf(value) : MOTION_EVENTS.get(event),
    );
  }
  if (is(/^(48|sensorbinary|binarysensor)$/, /^(motion|any|generalpurpose)/)) {
    return presenceReport(sensor, presenceOfCount(value));
  }
  if (is(/^(32|basic)$/, /^(currentvalue|event)$/)) {
    return presenceReport(sensor, presenceOfCount(value));
  }
  const isLight = is(/^(49|sensormultilevel|multilevelsensor)$/, /^illuminance$/);
  return isLight ? luxReport(sensor, value) : ignored(sensor, value);
}
