import { textOf } from '../unchecked';

export type Presence = 'occupied' | 'vacant' | 'unavailable';

/**
 * One thing that a sensor said. Sensors are named by paths, so that a device or a bridge that
 * becomes unavailable takes the sensors below it along.
 */
export type Report =
  | {
      readonly kind: Presence;
      readonly sensor: string;
      /** Set where battery reports repeat the last presence, so that they can be told apart. */
      readonly battery?: string;
    }
  | { readonly kind: 'illuminance'; readonly sensor: string; readonly lux: number };

export interface SensorMessage {
  /** Empty if there is none. */
  readonly topic: string;
  /** With Buffers and JSON text decoded. */
  readonly payload: unknown;
  /** The whole message: some nodes name the sensor beside the payload. */
  readonly properties: Readonly<Record<string, unknown>>;
}

/** Answers undefined to a message of another family, and no reports to one that says nothing. */
export type Reader = (message: SensorMessage) => Report[] | undefined;

export function presenceReport(sensor: string, kind: Presence | undefined): Report[] {
  return kind ? [{ kind, sensor }] : [];
}

/** Joins those parts that are text or numbers. */
export function sensorPath(...parts: unknown[]): string {
  return parts
    .map((part) => (typeof part === 'number' ? String(part) : textOf(part)))
    .filter(Boolean)
    .join('/');
}
