import { numberIn } from '../../base/fields';
import { normalizeName } from '../../base/names';
import { isRecord } from '../../base/values';
import { textOf } from '../unchecked';
import type { Presence, Report } from './report';

/** Matches a whole text that is one of these words, each of which may be a pattern. */
export function anyOf(words: string): RegExp {
  return new RegExp(`^(${words.trim().replace(/\s+/g, '|')})$`);
}

const YES = anyOf('1 true on yes active detected high');
const NO = anyOf('0 false off no inactive clear cleared undetected notdetected low');
/** Words of people alone: a plug, a valve or a blind would not say them. */
const SOMEBODY = anyOf(`
  occupied present someone somebody (occupancy|presence|motion)(detected)?
  (large|medium|small|micro)(move|movement|motion) move movement stationary peaceful
  breathe breathing motionandpresence movingandstationary`);
const NOBODY = anyOf(`
  vacant absent absence none nobody noone unoccupied not(occupied|present)
  no(occupancy|presence|motion|movement)`);
const OCCUPIED = anyOf('home enter moving static still large medium small micro near far');
const VACANT = anyOf('nothome away idle standby empty leave');
const UNAVAILABLE = anyOf('unavailable unknown offline disconnected unreachable dead lost');
const AVAILABLE = anyOf('available online connected reachable alive awake asleep');

const BRIGHT = anyOf('(very)?bright day daylight');
const DARK = anyOf('(very)?dark darkness dim twilight dusk night');
/** Only under a name that is about light. In doubt it is dark, so that nobody is left without. */
const HIGH_LEVEL = anyOf('(very)?high\\+? strong sunny nor(mal)? light abovetarget ontarget');
const LOW_LEVEL = anyOf('(very)?low weak medium middle belowtarget');

const MEASUREMENT = { min: -Infinity, max: Infinity };
const LUX = { min: 0, max: 1e6 };
const LUX_UNIT = /(^|(?<=\d) ?)(lx|lux)$/i;

/** Yes or no, however it is spelt. */
export function flagOf(value: unknown): boolean | undefined {
  const word = wordOf(value);
  return YES.test(word) || (NO.test(word) ? false : undefined);
}

/** What a single value says of presence, if anything. */
export function presenceOf(value: unknown): Presence | undefined {
  const word = wordOf(value);
  if ([YES, SOMEBODY, OCCUPIED].some((words) => words.test(word))) return 'occupied';
  if ([NO, NOBODY, VACANT].some((words) => words.test(word))) return 'vacant';
  return UNAVAILABLE.test(word) ? 'unavailable' : undefined;
}

/** For a value that is known to be about presence: there, any number above zero is somebody. */
export function presenceOfCount(value: unknown): Presence | undefined {
  const count = measurementOf(value);
  if (count === undefined) return presenceOf(value);
  return count > 0 ? 'occupied' : 'vacant';
}

export function speaksOfPeople(value: unknown): boolean {
  return SOMEBODY.test(wordOf(value)) || NOBODY.test(wordOf(value));
}

export function isAvailability(value: unknown): boolean {
  const word = normalizeName(value);
  return AVAILABLE.test(word) || UNAVAILABLE.test(word);
}

export function measurementOf(value: unknown): number | undefined {
  return numberIn(value, MEASUREMENT);
}

/** The one value in a payload such as `{"state": "ON"}`. */
export function plainValueOf(payload: unknown): unknown {
  return isRecord(payload) ? (payload.state ?? payload.value ?? payload.val ?? payload) : payload;
}

/** For a unit alone, or a quantity such as `640 lx`. */
export function isInLux(text: unknown): boolean {
  return LUX_UNIT.test(textOf(text));
}

export function luxReport(sensor: string, value: unknown): Report[] {
  const lux = numberIn(isInLux(value) ? textOf(value).replace(LUX_UNIT, '') : value, LUX);
  return lux === undefined ? [] : [{ kind: 'illuminance', sensor, lux }];
}

/** Reads a word that tells of light or of the sun wherever it stands. */
export function lightWordReport(sensor: string, value: unknown): Report[] {
  const word = normalizeName(value);
  if (/^(above|below)horizon$/.test(word)) {
    return [{ kind: 'sun', sensor, isUp: word === 'abovehorizon' }];
  }
  return brightnessReport(sensor, BRIGHT.test(word) || (DARK.test(word) ? false : undefined));
}

/** For a value that is known to be about light: there, `low` and `high` tell as well. */
export function lightLevelReport(sensor: string, value: unknown): Report[] {
  const word = normalizeName(value);
  if (!HIGH_LEVEL.test(word) && !LOW_LEVEL.test(word)) return lightWordReport(sensor, value);
  return brightnessReport(sensor, HIGH_LEVEL.test(word));
}

export function brightnessReport(sensor: string, isBright: boolean | undefined): Report[] {
  return isBright === undefined ? [] : [{ kind: isBright ? 'bright' : 'dark', sensor }];
}

/** Zigbee's logarithmic light level, which Hue, deCONZ and Matter pass on as it is. */
export function luxOfLightLevel(level: unknown): number | undefined {
  return typeof level === 'number' ? 10 ** ((level - 1) / 10_000) : undefined;
}

/** Numbers keep their sign, which a name's normal form would lose. */
function wordOf(value: unknown): string {
  const scalar = typeof value === 'boolean' ? value : measurementOf(value);
  return scalar === undefined ? normalizeName(value) : String(scalar);
}
