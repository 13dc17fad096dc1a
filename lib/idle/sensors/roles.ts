import { isRecord } from '../../base/values';
import { leavesOf, recordOf } from '../unchecked';
import { isAppliance, isDeviceReport } from './devices';
import { readValue, subjectOf, wordsOf } from './names';
import { senderOf } from './read';
import { ignored, isLight, isPresence, type Reading, type SensorMessage } from './report';
import type { Role, Roles, SensorRules } from './role-list';
import { anyOf, flagOf, measurementOf, plainValueOf, presenceOfCount } from './values';

const OPEN = anyOf('open(ed)? pressed triggered alarm playing');
const CLOSED = anyOf('closed? released normal paused stopped');
const LIGHT_WORD = anyOf('light ldr brightness illuminance luminance lux');

/** The role of a sensor, or else of the nearest device that it belongs to. */
export function roleOf(roles: Roles, sensor: string): Role | undefined {
  for (let end = sensor.length; end > 0; end = sensor.lastIndexOf('/', end - 1)) {
    const role = roles.get(sensor.slice(0, end));
    if (role) return role;
  }
  return roles.get(sensor);
}

/** Lets the user's word overrule what was recognised. Gives at least one reading. */
export function applyRules(
  message: SensorMessage,
  recognised: Reading[],
  { roles, onlySensors }: SensorRules,
): Reading[] {
  const readings = recognised.length > 0 ? recognised : ignored(senderOf(message), message.payload);
  const distrustsGuesses = onlySensors && (isDeviceReport(message) || isAppliance(message));
  return [...new Set(readings.map(({ sensor }) => sensor))].flatMap((sensor) => {
    const own = readings.filter((reading) => reading.sensor === sensor);
    const value = own.find((reading) => 'value' in reading)?.value ?? message.payload;
    const isOnlySensor = own.length === readings.length;
    // A role that a sensor only has from its device must not make a person of its battery level.
    const ownRole = roles.get(sensor) ?? (isOnlySensor ? roleOfTopic(roles, message) : undefined);
    const role = ownRole ?? roleOf(roles, sensor) ?? roles.get(message.topic);
    const trusted = own.filter(({ isGuess }) => !isGuess || !distrustsGuesses || ownRole);
    const read = ownRole ? withRoleRead(trusted, ownRole, sensor, value) : trusted;
    const kept = read.flatMap((reading) => withRole(reading, role));
    return kept.length > 0 ? kept : ignored(sensor, value);
  });
}

/** Tasmota's sensors are named without their prefix, but people will type the topic. */
function roleOfTopic(roles: Roles, { topic, payload }: SensorMessage): Role | undefined {
  return topic && !isRecord(payload) ? roles.get(topic) : undefined;
}

function withRole(reading: Reading, role: Role | undefined): Reading[] {
  if (role === 'ignore' || (role === 'light' && !isLight(reading))) return [];
  const isPlaced = (role === 'start' || role === 'end') && isPresence(reading);
  return [isPlaced ? { ...reading, place: role } : reading];
}

/** Reads the value as the role says, unless that is how it was recognised. */
function withRoleRead(known: Reading[], role: Role, sensor: string, value: unknown): Reading[] {
  if (role === 'ignore' || known.some(role === 'light' ? isLight : isPresence)) return known;
  if (role === 'light') return readAsLight(sensor, value);
  // A multisensor keeps its light reading, but a single value cannot be both.
  return [...(isRecord(value) ? known.filter(isLight) : []), ...readAsPresence(sensor, value)];
}

function readAsLight(sensor: string, payload: unknown): Reading[] {
  const leaves = leavesOf(payload, () => true);
  const named = leaves.find(({ path }) =>
    wordsOf(path.join()).some((word) => LIGHT_WORD.test(word)),
  );
  const value = named
    ? named.value
    : mainValueOf(payload, (one) => measurementOf(one) !== undefined);
  const isLux = measurementOf(value) !== undefined || flagOf(value) === undefined;
  return readValue(sensor, isLux ? 'illuminance' : 'daylight', value);
}

function readAsPresence(sensor: string, payload: unknown): Reading[] {
  const { contact } = recordOf(payload);
  // Zigbee's contact is true while the door is shut.
  if (typeof contact === 'boolean') return readValue(sensor, 'presence', !contact);
  const value = mainValueOf(payload, (one) => presenceOfCount(one) !== undefined);
  const [word] = wordsOf(value);
  return readValue(sensor, 'presence', OPEN.test(word) || (CLOSED.test(word) ? false : value));
}

/** The state of an object, else the first flag or word that fits, else its only fitting number. */
function mainValueOf(payload: unknown, fits: (value: unknown) => boolean): unknown {
  const plain = plainValueOf(payload);
  if (!isRecord(plain)) return plain;
  const values = leavesOf(plain, (key) => subjectOf(key) !== 'other')
    .filter(({ path, value }) => isAboutRoom(path[path.length - 1]) && fits(value))
    .map(({ value }) => value);
  return (
    values.find((value) => measurementOf(value) === undefined) ??
    (values.length === 1 ? values[0] : undefined)
  );
}

function isAboutRoom(key: string): boolean {
  return (
    /^vibration$/i.test(key) || (!subjectOf(key) && !/^(id|idx|time|timestamp|ts)$/i.test(key))
  );
}
