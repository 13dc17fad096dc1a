// The fields that say how sensors are read. This file also runs in the browser.
import { InputError } from '../../base/errors';
import * as field from '../../base/field-kinds';
import type { Fields } from '../../base/fields';
import { describe } from '../../base/values';
import { decodeIfText } from '../../color/json-text';
import { recordOf } from '../unchecked';

export const ROLES = ['presence', 'light', 'ignore', 'start', 'end'] as const;
const MOST_ROLES = 256;

export type Role = (typeof ROLES)[number];
/** By the name of the sensor. */
export type Roles = ReadonlyMap<string, Role>;

/** What the user has said of their sensors. */
export interface SensorRules {
  readonly roles: Roles;
  /** Devices' reports that tell neither presence nor light are ignored. */
  readonly onlySensors: boolean;
}

export const SENSOR_FIELDS = {
  sensors: field.parsed('Roles', {
    control: 'hidden',
    accepted: 'a list of roles',
    parse: parseRoles,
  }),
  onlySensors: field.flag('Ignore plugs, bulbs and other devices', { initial: true }),
};

export function readSensorRules(fields: Fields): SensorRules {
  const { sensors, onlySensors } = fields.readAll(SENSOR_FIELDS);
  return { roles: sensors ?? new Map(), onlySensors };
}

/** Reads a list such as `[{"name": "pir/hall", "role": "presence"}]`, or that as JSON text. */
export function parseRoles(value: unknown): Roles {
  const list = decodeIfText(value);
  if (!Array.isArray(list) || list.length > MOST_ROLES) {
    throw new InputError(
      `"sensors" is ${describe(value)}, but must be a list of up to ${MOST_ROLES} like ` +
        '[{"name": "pir/hall", "role": "presence"}].',
    );
  }
  return new Map(Array.from(list, parseEntry));
}

export function formatRoles(roles: Roles): string {
  return roles.size > 0 ? JSON.stringify([...roles].map(([name, role]) => ({ name, role }))) : '';
}

function parseEntry(entry: unknown): [string, Role] {
  const { name, role } = recordOf(entry);
  const known = ROLES.find((candidate) => candidate === role);
  if (typeof name === 'string' && known) return [name, known];
  throw new InputError(
    `"sensors" holds ${describe(entry)}, but each needs a "name", and as its "role" one of ${ROLES.join(', ')}.`,
  );
}
