import { textOf } from '../unchecked';

export type Presence = 'occupied' | 'vacant' | 'unavailable';

export interface PresenceReport {
  readonly kind: Presence;
  readonly sensor: string;
  /** Set where battery reports repeat the last presence, so that they can be told apart. */
  readonly battery?: string;
  /** The end of the strip at which the user has placed the sensor. */
  readonly place?: 'start' | 'end';
}

export type LightReport =
  | { readonly kind: 'illuminance'; readonly sensor: string; readonly lux: number }
  /** From a sensor that has a word or a flag in place of lux. */
  | { readonly kind: 'bright' | 'dark'; readonly sensor: string }
  | { readonly kind: 'sun'; readonly sensor: string; readonly isUp: boolean };

/**
 * One thing that a sensor said. Sensors are named by paths, so that a device or a bridge that
 * becomes unavailable takes the sensors below it along.
 */
export type Report = PresenceReport | LightReport;

/** A report before the user's roles have been applied, or something that was passed over. */
export type Reading = (Report | { readonly kind: 'ignored'; readonly sensor: string }) & {
  /** What was sent, so that a role can read it in another way. */
  readonly value?: unknown;
  /** A plug, a door or a setting might have said the same. */
  readonly isGuess?: boolean;
};

export interface SensorMessage {
  /** Empty if there is none. */
  readonly topic: string;
  /** With Buffers and JSON text decoded. */
  readonly payload: unknown;
  /** The whole message: some nodes name the sensor beside the payload. */
  readonly properties: Readonly<Record<string, unknown>>;
}

/** Answers undefined to a message of another family, and no readings to one that says nothing. */
export type Reader = (message: SensorMessage) => Reading[] | undefined;

export function isPresence<Some extends Reading>(reading: Some): reading is Some & PresenceReport {
  return ['occupied', 'vacant', 'unavailable'].includes(reading.kind);
}

export function isLight<Some extends Reading>(reading: Some): reading is Some & LightReport {
  return reading.kind !== 'ignored' && !isPresence(reading);
}

export function presenceReport(sensor: string, kind: Presence | undefined): Report[] {
  return kind ? [{ kind, sensor }] : [];
}

export function ignored(sensor: string, value: unknown): Reading[] {
  return [{ kind: 'ignored', sensor, value }];
}

export function asGuesses(readings: Reading[]): Reading[] {
  return readings.map((reading) => ({ ...reading, isGuess: true }));
}

/** Joins those parts that are text or numbers. */
export function sensorPath(...parts: unknown[]): string {
  return parts
    .map((part) => (typeof part === 'number' ? String(part) : textOf(part)))
    .filter(Boolean)
    .join('/');
}
