// Names that people choose, of topics, entities and items. Any word may stand in them.
import { textOf } from '../unchecked';
import { ignored, presenceReport, type Reading, type Report } from './report';
import {
  anyOf,
  brightnessReport,
  flagOf,
  lightLevelReport,
  luxReport,
  presenceOfCount,
} from './values';

const SUBJECTS = {
  presence: anyOf(`
    (occupancy|occupied|presence|motion|movement|pir|target)\\d* persons? people occupants`),
  illuminance: anyOf('(illuminance|illumination|lux|luminance|luminosity)\\d*'),
  daylight: anyOf('daylight bright'),
  darkness: anyOf('dark darkness twilight dusk'),
  other: anyOf(`
    bat battery voltage charger charging energy
    linkquality lqi rssi signal wifi connectivity connected reachable uptime seen
    temperature humidity pressure distance tamper vibration problem error
    update firmware version debug config enabled indicator indication
    sensitivity threshold timeout duration delay interval calibration`),
};

/** After a word of presence or light, these make it a setting or a statistic: `motion_mode`. */
const NO_READING = anyOf(`
  enable disabled? armed mode options? settings? control time timer cooldown hold
  offset factor limit min max minimum maximum range gain
  count counter total today x y speed angle direction position resolution`);

/** Runs of words that mean something else than their last telling word does. */
const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/light ?level|ambient ?light|light intensity/, 'lux'],
  [/(illuminance|lux) above threshold/, 'bright'],
  [/\b(persons?|people|humans?|occupants?|occupancy|targets?)( active)? count(er)?\b/, 'people'],
  [/ on (motion|movement|presence|occupancy)\b| (in|when|at) (dark|darkness|dusk)\b/, ' config'],
  [/\b(enable|disable|use|ignore|last) (motion|movement|presence|occupancy|pir)\b/, 'config'],
  [/detection active|temperature target/, 'config'],
];

export type Subject = keyof typeof SUBJECTS;

export function wordsOf(name: unknown): string[] {
  return textOf(name)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/);
}

/** What a name is about. Its last telling word decides: `hall_motion_battery` is a battery. */
export function subjectOf(name: unknown): Subject | undefined {
  const words = PHRASES.reduce(
    (text, [phrase, meaning]) => text.replace(phrase, meaning),
    wordsOf(name).join(' '),
  ).split(' ');
  let isReading = true;
  for (const word of words.reverse()) {
    const subject = (Object.keys(SUBJECTS) as Subject[]).find((key) => SUBJECTS[key].test(word));
    if (subject) return isReading ? subject : 'other';
    isReading &&= !NO_READING.test(word);
  }
  return undefined;
}

/** The level of a topic that names its value. */
export function nameIn(topic: string): string {
  const isFiller = (level: string): boolean =>
    /^(state(changed|updated)?|status|value|level|count|\d+)$/i.test(level);
  return topic.split('/').findLast((level) => !isFiller(level)) ?? '';
}

/** Reads a single value whose subject is known. */
export function readValue(sensor: string, subject: Subject, value: unknown): Reading[] {
  const report = reportsOf(sensor, subject, value).at(0);
  return report ? [{ ...report, value }] : ignored(sensor, value);
}

export function reportsOf(sensor: string, subject: Subject, value: unknown): Report[] {
  if (subject === 'other') return [];
  if (subject === 'presence') return presenceReport(sensor, presenceOfCount(value));
  const inWords = lightLevelReport(sensor, value);
  if (subject === 'illuminance') return [...luxReport(sensor, value), ...inWords];
  const flag = flagOf(value);
  const isBright = flag === undefined ? undefined : flag === (subject === 'daylight');
  return [...inWords, ...brightnessReport(sensor, isBright)];
}
