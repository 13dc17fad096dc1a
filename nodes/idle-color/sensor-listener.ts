import type { Node, NodeAPI } from 'node-red';
import { InputError, messageOf } from '../../lib/base/errors';
import type { Fields } from '../../lib/base/fields';
import { refusalOf, type SensorInput } from '../../lib/idle/input';
import { withCustomPresence } from '../../lib/idle/sensors/custom';
import type { Report } from '../../lib/idle/sensors/report';

type Lookup = (message: Record<string, unknown>) => Promise<unknown>;

/** Hands on what sensors report, read through the user's property or expression if there is one. */
export function sensorListener(
  RED: NodeAPI,
  node: Node,
  fields: Fields,
  hear: (reports: Report[]) => void,
): (input: SensorInput) => void | Promise<void> {
  const lookup = readLookup(RED, node, fields);
  if (!lookup) {
    return (input): void => {
      if (input.kind === 'unknown') throw refusalOf(input.message);
      hear(input.reports);
    };
  }
  // JSONata is asynchronous, and a "clear" must not overtake the "occupied" before it.
  let previous = Promise.resolve();
  return (input): Promise<void> => {
    const { message } = input;
    const heard = previous.then(async () => {
      const value = await lookup({ ...message.properties, payload: message.payload });
      hear(withCustomPresence(message, input.kind === 'reports' ? input.reports : [], value));
    });
    previous = heard.catch(() => undefined);
    return heard;
  };
}

function readLookup(RED: NodeAPI, node: Node, fields: Fields): Lookup | undefined {
  const source = fields.text('property');
  const type = fields.choice('propertyType', ['auto', 'msg', 'jsonata'] as const) ?? 'msg';
  if (source === undefined || type === 'auto') return undefined;
  try {
    return type === 'msg' ? propertyLookup(RED, source) : expressionLookup(RED, node, source);
  } catch (error) {
    throw new InputError(`The presence property is not valid: ${messageOf(error)}`);
  }
}

function propertyLookup(RED: NodeAPI, path: string): Lookup {
  RED.util.normalisePropertyExpression(path);
  return (message): Promise<unknown> => {
    try {
      return Promise.resolve(RED.util.getMessageProperty(message, path));
    } catch {
      // It throws where a step of the path is missing, which only means another kind of message.
      return Promise.resolve(undefined);
    }
  };
}

function expressionLookup(RED: NodeAPI, node: Node, source: string): Lookup {
  const expression = RED.util.prepareJSONataExpression(source, node);
  return (message): Promise<unknown> =>
    new Promise((resolve, reject) => {
      RED.util.evaluateJSONataExpression(expression, message, (error: unknown, value: unknown) => {
        if (error) reject(new InputError(`The presence expression failed: ${messageOf(error)}`));
        else resolve(value);
      });
    });
}
