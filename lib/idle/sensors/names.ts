import { textOf } from '../unchecked';
import { presenceReport, type Report } from './report';
import { luxReport, presenceOfCount } from './values';

const SUBJECTS = {
  presence: /^(occupancy|occupied|presence|motion|movement|pir|target)\d*$/,
  illuminance: /^(illuminance|illumination|lux|luminance|lightlevel|ambientlight)$/,
  other: new RegExp(
    `^(${[
      'bat|battery|voltage|charger|charging|energy',
      'linkquality|lqi|rssi|signal|wifi|connectivity|connected|reachable|uptime|seen',
      'temperature|humidity|pressure|distance|tamper|vibration|problem|error',
      'update|firmware|version|debug|config|enabled|indicator|indication',
      'sensitivity|threshold|timeout|duration|delay|interval|calibration',
    ].join('|')})$`,
  ),
};

export type Subject = keyof typeof SUBJECTS;

/** What a name is about. Its last telling word decides: `hall_motion_battery` is a battery. */
export function subjectOf(name: unknown): Subject | undefined {
  const words = textOf(name)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/light[ _-]level|ambient[ _-]light/, 'lux')
    .split(/[^a-z\d]+/);
  for (const word of words.reverse()) {
    const subject = (Object.keys(SUBJECTS) as Subject[]).find((key) => SUBJECTS[key].test(word));
    if (subject) return subject;
  }
  return undefined;
}

/** Reads a single value whose subject is known. */
export function readValue(sensor: string, subject: Subject, value: unknown): Report[] {
  if (subject === 'illuminance') return luxReport(sensor, value);
  return subject === 'presence' ? presenceReport(sensor, presenceOfCount(value)) : [];
}
