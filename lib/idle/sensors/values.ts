import { numberIn } from '../../base/fields';
import { normalizeName } from '../../base/names';
import type { Presence, Report } from './report';

const anyOf = (words: string): RegExp => new RegExp(`^(${words.trim().replace(/\s+/g, '|')})$`);

const OCCUPIED = anyOf(`
  1 true on yes home active detected occupied present enter high
  (occupancy|presence|motion)(detected)? (large|medium|small|micro)(move|movement|motion)?
  move movement moving stationary static still peaceful breathe breathing
  motionandpresence movingandstationary`);
const VACANT = anyOf(`
  0 false off no nothome away inactive idle clear cleared vacant empty absent absence leave low
  none nobody noone unoccupied undetected not(detected|occupied|present)
  no(occupancy|presence|motion|movement)`);
const UNAVAILABLE = anyOf('unavailable unknown offline disconnected unreachable dead lost');
const AVAILABLE = anyOf('available online connected reachable alive awake asleep');

const MEASUREMENT = { min: -Infinity, max: Infinity };
const LUX = { min: 0, max: 1e6 };

/** What a single value says of presence, if anything. */
export function presenceOf(value: unknown): Presence | undefined {
  const number = measurementOf(value);
  const word = normalizeName(typeof value === 'boolean' ? String(value) : value);
  if (number !== undefined)
    return number === 0 || number === 1 ? presenceOfCount(number) : undefined;
  if (OCCUPIED.test(word)) return 'occupied';
  if (VACANT.test(word)) return 'vacant';
  return UNAVAILABLE.test(word) ? 'unavailable' : undefined;
}

/** For a value that is known to be about presence: there, any number above zero is somebody. */
export function presenceOfCount(value: unknown): Presence | undefined {
  const count = measurementOf(value);
  if (count === undefined) return presenceOf(value);
  return count > 0 ? 'occupied' : 'vacant';
}

export function isAvailability(value: unknown): boolean {
  const word = normalizeName(value);
  return AVAILABLE.test(word) || UNAVAILABLE.test(word);
}

export function measurementOf(value: unknown): number | undefined {
  return numberIn(value, MEASUREMENT);
}

export function luxReport(sensor: string, value: unknown): Report[] {
  const lux = numberIn(value, LUX);
  return lux === undefined ? [] : [{ kind: 'illuminance', sensor, lux }];
}

/** Zigbee's logarithmic light level, which Hue and deCONZ pass on as it is. */
export function luxOfLightLevel(level: unknown): number | undefined {
  return typeof level === 'number' ? 10 ** ((level - 1) / 10_000) : undefined;
}
