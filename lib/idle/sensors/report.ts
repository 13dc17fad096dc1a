import { isRecord } from '../../base/values';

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

/** No sensor sends more properties or events at once; the rest of a huge message is not read. */
const MOST_ENTRIES = 256;
const LONGEST_NAME = 256;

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

/** Text of a bounded length; empty for anything else. */
export function textOf(value: unknown): string {
  return typeof value === 'string' ? value.slice(0, LONGEST_NAME) : '';
}

/** Makes `Motion_Detected`, `motion detected` and `motionDetected` the same. */
export function wordOf(value: unknown): string {
  return textOf(value)
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** The value as an object, so that a path into a foreign payload needs no check at each step. */
export function recordOf(value: unknown): Readonly<Record<string, unknown>> {
  return isRecord(value) ? value : {};
}

export function entriesOf(value: unknown): [string, unknown][] {
  const record = recordOf(value);
  return Object.keys(record)
    .slice(0, MOST_ENTRIES)
    .map((key) => [key, record[key]]);
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value.slice(0, MOST_ENTRIES) : [];
}
