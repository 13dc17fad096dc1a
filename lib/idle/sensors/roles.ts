import { isRecord } from '../../base/values';
import { entriesOf, leavesOf, recordOf } from '../unchecked';
import { isAppliance, isDeviceReport } from './devices';
import { readValue, subjectOf, wordsOf } from './names';
import { senderOf } from './read';
import { ignored, isLight, isPresence, type Reading, type SensorMessage } from './report';
import type { Role, Roles, SensorRules } from './role-list';
import { anyOf, flagOf, measurementOf, plainValueOf, presenceOfCount } from './values';

const OPEN = anyOf('open(ed)? pressed triggered alarm playing');
const CLOSED = anyOf('closed? released normal paused stopped');
const OF_DEVICE = anyOf('id idx time timestamp ts led lock mode');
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
    // People will type the topic, also where the sensor's name has an id more or a prefix less.
    const isOfTopic = message.topic !== '' && sensor === senderOf(message);
    // A role that a sensor only has from its device must not make a person of its battery level.
    const ownRole = roles.get(sensor) ?? (isOfTopic ? roles.get(message.topic) : undefined);
    const role = ownRole ?? roleOf(roles, sensor) ?? roles.get(message.topic);
    const trusted = own.filter(({ isGuess }) => !isGuess || !distrustsGuesses || ownRole);
    const read = ownRole ? withRoleRead(trusted, ownRole, sensor, value) : trusted;
    const kept = read.flatMap((reading) => withRole(reading, role));
    return kept.length > 0 ? kept : ignored(sensor, value);
  });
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
  // It has the usual property, which says nothing just now.
  if (['occupancy', 'presence', 'motion'].some((key) => key in recordOf(payload))) return [];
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
  const values = entriesOf(plain)
    .filter(([key, value]) => isAboutRoom(key) && fits(value))
    .map(([, value]) => value);
  const flagOrWord = values.find((value) => measurementOf(value) === undefined);
  return flagOrWord ?? (values.length === 1 ? values[0] : undefined);
}

function isAboutRoom(key: string): boolean {
  if (/^vibration$/i.test(key)) return true;
  return !subjectOf(key) && !wordsOf(key).some((word) => OF_DEVICE.test(word));
}
