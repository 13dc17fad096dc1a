import { InputError } from '../base/errors';
import { isBlank, numberIn } from '../base/fields';
import { normalizeName } from '../base/names';
import { describe, isRecord } from '../base/values';
import { isNumberList } from '../color/color-text';
import { isBytes } from '../color/json-text';
import type { Frame } from '../frame/frame';
import { frameFromDecoded } from '../frame/parse-frame';
import { decodePayload, payloadOf } from '../frame/payload';
import { isEffectName, readCommand } from './command';
import { isControl, readControl, sliderWarning } from './dashboard';
import type { Command } from './lamp';
import { isBridgeTopic } from './sensors/bridges';
import { isDeviceReport, isDeviceTopic } from './sensors/devices';
import { readHousekeeping, readPlainPresence, readSensor, senderOf } from './sensors/read';
import type { Reading, Report, SensorMessage } from './sensors/report';
import type { SensorRules } from './sensors/role-list';
import { applyRules, roleOf } from './sensors/roles';
import { presenceOf } from './sensors/values';
import { isOwnState } from './state';
import { textOf } from './unchecked';

export type Input =
  | { readonly kind: 'frame'; readonly frame: Frame }
  | { readonly kind: 'release' | 'query' | 'echo' }
  /** It has a `message` if it was not addressed to the lamp, and only looks like a command. */
  | {
      readonly kind: 'command';
      readonly command: Command;
      readonly message?: SensorMessage;
      /** It is obeyed, but was probably meant otherwise. */
      readonly warning?: string;
    }
  | SensorInput;

/** These keep the decoded message, for the user's own way of reading sensors. */
export interface SensorInput {
  readonly kind: 'reports' | 'unknown';
  readonly message: SensorMessage;
  readonly reports: Report[];
  /** The reports, and what was ignored. */
  readonly readings: Reading[];
}

export interface InputRules extends SensorRules {
  /** Whether the effects folder has an effect of this name. It reads the disk, so it is asked last. */
  readonly isScript?: (name: string) => boolean;
}

type Properties = Readonly<Record<string, unknown>>;

const CHANNEL = { min: 0, max: 255 };
const MOST_PROPERTIES = 1000;
const SET_TOPIC = /(^|\/)set$/;
const GET_TOPIC = /(^|\/)get$/;
const REQUEST_TOPIC = /\/[sg]et(\/|$)/;
const NO_RULES: InputRules = { roles: new Map(), onlySensors: false };

/** Tells frames, commands and sensors apart, which all arrive on one input. */
export function readInput(properties: Properties, rules = NO_RULES): Input {
  const info = properties.frame ?? undefined;
  if (info !== undefined && ArrayBuffer.isView(properties.payload)) {
    return { kind: 'frame', frame: frameFromDecoded(properties.payload, info) };
  }
  if (info === undefined && isFromOthers(properties, rules)) {
    return readFromOthers(properties, rules);
  }
  const message = decode(properties);
  if (normalizeName(message.payload) === 'release') return { kind: 'release' };
  if (SET_TOPIC.test(message.topic)) return readOrder(message, rules);
  if (info !== undefined || isPixels(message.payload))
    return { kind: 'frame', frame: frameFromDecoded(message.payload, info) };
  if (GET_TOPIC.test(message.topic)) return { kind: 'query' };
  if (isControl(message.topic, message.payload))
    return { kind: 'command', command: readControl(message.topic, message.payload) };
  return isOwnState(message.payload) ? { kind: 'echo' } : readUnaddressed(message, rules);
}

export function sensorInput(
  message: SensorMessage,
  recognised: Reading[],
  rules: SensorRules,
): SensorInput {
  const readings = applyRules(message, recognised, rules);
  const reports = readings.filter((reading) => reading.kind !== 'ignored');
  return { kind: 'reports', message, readings, reports };
}

export function refusalOf({ payload }: SensorMessage): InputError {
  return new InputError(
    `${describe(payload)} is not a frame, a command or a sensor's report. Send pixels, a colour ` +
      'like "orange", a command like {"state": "ON", "brightness": 128}, or presence like ' +
      '{"occupancy": true}. Give a slider the topic "brightness", and another sensor a role ' +
      'under "What the node hears".',
  );
}

/** Whether the sender rules out that this is a frame or a command. */
function isFromOthers(properties: Properties, { roles, onlySensors }: SensorRules): boolean {
  const topic = textOf(properties.topic);
  if (isBridgeTopic(topic) || (onlySensors && isDeviceTopic(topic, properties.payload)))
    return true;
  if (topic === '') return false;
  return roles.has(topic) || (roleOf(roles, topic) === 'ignore' && !SET_TOPIC.test(topic));
}

/** What other devices say among themselves is never an error, be it a snapshot or broken JSON. */
function readFromOthers(properties: Properties, rules: SensorRules): Input {
  const topic = textOf(properties.topic);
  const undecoded = { topic, payload: properties.payload, properties };
  const isRequest = isDeviceTopic(topic, properties.payload) && REQUEST_TOPIC.test(topic);
  if (isRequest || isBridgeTopic(topic)) return sensorInput(undecoded, [], rules);
  try {
    const message = decode(properties);
    if (isOwnState(message.payload)) return { kind: 'echo' };
    const readings = readSensor(message) ?? readPlainPresence(message) ?? readHousekeeping(message);
    return sensorInput(message, readings ?? [], rules);
  } catch (error) {
    if (error instanceof InputError) return sensorInput(undecoded, [], rules);
    throw error;
  }
}

function decode(properties: Properties): SensorMessage {
  const topic = textOf(properties.topic);
  const isWord = (text: string): boolean =>
    presenceOf(text) !== undefined ||
    isEffectName(text) ||
    (/^[ -~]+$/.test(text) && readSensor({ topic, payload: text, properties }) !== undefined);
  const payload = decodePayload(payloadOf(properties), undefined, isWord);
  if (isRecord(payload) && Object.keys(payload).length > MOST_PROPERTIES) {
    throw new InputError(`The payload has more than the ${MOST_PROPERTIES} properties accepted.`);
  }
  // A retained MQTT message is cleared with an empty one.
  return { topic, payload: isBytes(payload) && payload.length === 0 ? '' : payload, properties };
}

/** Binary data or a list, but for one colour's channels and for a bridge's events and devices. */
function isPixels(value: unknown): boolean {
  if (ArrayBuffer.isView(value)) return true;
  if (typeof value === 'string') return isNumberList(value) && value.split(/[\s,;]+/, 7).length > 5;
  if (!Array.isArray(value)) return false;
  const first: unknown = value[0];
  if (isRecord(first)) return !['type', 'id', 'entity_id'].some((key) => key in first);
  const isOneColor =
    [3, 4].includes(value.length) && value.every((item) => numberIn(item, CHANNEL) !== undefined);
  return value.length > 0 && !isOneColor;
}

function readOrder(message: SensorMessage, rules: InputRules): Input {
  const { payload, properties } = message;
  if (isPixels(payload)) {
    const frame = frameFromDecoded(payload, properties.frame);
    // Kept for long, so it must not change with a Buffer that the sender draws into again.
    const kept = { ...frame, data: Buffer.from(frame.data) };
    return { kind: 'command', command: { pattern: { kind: 'pixels', frame: kept } } };
  }
  const command = readCommand(payload) ?? scriptNamedBy(payload, rules);
  if (command) return { kind: 'command', command, warning: sliderWarning(payload, command) };
  const reports = isBlank(payload) ? [] : isRecord(payload) ? readSensor(message) : undefined;
  if (reports) return sensorInput(message, reports, rules);
  throw new InputError(
    `${describe(payload)} is not a command. Send "on", "off", "toggle", "auto", a colour, an ` +
      'effect\'s name, or an object like {"state": "ON", "color": "orange", "brightness": 128}.',
  );
}

function readUnaddressed(message: SensorMessage, rules: InputRules): Input {
  const sensed = readSensor(message);
  if (sensed) return sensorInput(message, sensed, rules);

  const isSensor = rules.roles.has(senderOf(message));
  const mayCommand = !isSensor && !(rules.onlySensors && isDeviceReport(message));
  // A bare number is far more often a battery's level than a packed colour.
  const isMeasurement = /^(?!\d{6}$)-?[\d.e+-]+$/.test(textOf(message.payload));
  const isNumber = typeof message.payload === 'number' || isMeasurement;
  const command = mayCommand && !isNumber ? readCommand(message.payload) : undefined;
  const presence = !command || isMereSwitch(command) ? readPlainPresence(message) : undefined;
  if (command && !presence) return { kind: 'command', command, message };

  const readings = presence ?? readHousekeeping(message);
  const script = mayCommand && !readings ? scriptNamedBy(message.payload, rules) : undefined;
  if (script) return { kind: 'command', command: script, message };
  const isExpected =
    readings !== undefined || !mayCommand || (rules.onlySensors && message.topic !== '');
  return {
    ...sensorInput(message, readings ?? [], rules),
    kind: isExpected ? 'reports' : 'unknown',
  };
}

function scriptNamedBy(payload: unknown, { isScript }: InputRules): Command | undefined {
  const name = textOf(payload);
  return name && isScript?.(name) ? readCommand({ effect: name }) : undefined;
}

function isMereSwitch(command: Command): boolean {
  return Object.keys(command).length === 1 && command.power !== undefined;
}
