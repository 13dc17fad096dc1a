import type { Node, NodeAPI } from 'node-red';
import { InputError, messageOf } from '../../lib/base/errors';
import type { Fields } from '../../lib/base/fields';
import type { EffectLibrary } from '../../lib/effects/library';
import { LAMP_FIELDS } from '../../lib/idle/fields';
import type { IdleLight } from '../../lib/idle/idle-light';
import {
  type Input,
  type InputRules,
  readInput,
  refusalOf,
  sensorInput,
  type SensorInput,
} from '../../lib/idle/input';
import { withCustomPresence } from '../../lib/idle/sensors/custom';
import { HeardList, type Hearing } from '../../lib/idle/sensors/heard';
import { senderOf } from '../../lib/idle/sensors/read';
import { readSensorRules } from '../../lib/idle/sensors/role-list';
import { adminRoute } from '../shared/admin-route';
import type { NodeContext } from '../shared/define-node';
import { editorIdOf } from '../shared/wiring';
import { subflowNameOf } from './subflow';

type Lookup = (message: Record<string, unknown>) => Promise<unknown>;

/** Those of the deployed nodes. */
const running = new Set<SensorListener>();

/** Tells a node's dialog what it has heard. A node in a subflow runs once for each instance. */
export function serveHearing(RED: NodeAPI): void {
  const route = { method: 'get', path: 'idle-color/heard', permission: 'idle-color.read' } as const;
  adminRoute(RED, route, (query): Hearing[] =>
    [...running]
      .filter(({ editorId }) => editorId === query.text('id'))
      .map((one) => one.hearing()),
  );
}

/** Reads a node's messages by the user's rules for sensors, and keeps the list of what it heard. */
export class SensorListener {
  private readonly rules: InputRules;
  private readonly lookup: Lookup | undefined;
  private readonly heard = new HeardList();
  /** JSONata is asynchronous, and a "clear" must not overtake the "occupied" before it. */
  private previous = Promise.resolve();

  constructor(
    private readonly RED: NodeAPI,
    private readonly context: NodeContext,
    private readonly light: IdleLight,
    library: EffectLibrary,
  ) {
    const isScript = (name: string): boolean => library.find(name) !== undefined;
    this.rules = { ...readSensorRules(context.fields), isScript };
    this.lookup = readLookup(RED, context.node, context.fields);
    running.add(this);
  }

  close(): void {
    running.delete(this);
  }

  get editorId(): string {
    return editorIdOf(this.context.node);
  }

  read(message: Record<string, unknown>): Input {
    const input = readInput(message, this.rules);
    if (input.kind === 'command' && input.message?.topic) {
      const { message: command } = input;
      this.heard.noteCommand(senderOf(command), command.payload, this.context.clock.now());
    }
    return input;
  }

  /** Hands on what sensors report, read through the user's property or expression if there is one. */
  listen(input: SensorInput): void | Promise<void> {
    const { lookup, rules } = this;
    const { message } = input;
    if (!lookup) {
      this.hear(input);
      if (input.kind === 'unknown') throw refusalOf(message);
      return;
    }
    const heard = this.previous.then(async () => {
      const value = await lookup({ ...message.properties, payload: message.payload });
      this.hear(sensorInput(message, withCustomPresence(message, input.readings, value), rules));
    });
    this.previous = heard.catch(() => undefined);
    return heard;
  }

  hearing(): Hearing {
    const { node, clock } = this.context;
    return {
      instance: subflowNameOf(this.RED, node),
      explanation: this.light.explanation,
      heard: this.heard.list(clock.now()),
    };
  }

  private hear({ message, readings, reports }: SensorInput): void {
    this.heard.noteReadings(readings, this.context.clock.now());
    this.light.hear(reports, message.properties.retain === true);
  }
}

function readLookup(RED: NodeAPI, node: Node, fields: Fields): Lookup | undefined {
  const source = fields.readOne(LAMP_FIELDS, 'property');
  const type = fields.readOne(LAMP_FIELDS, 'propertyType');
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
