// What the lamp tells people: the status under the node, and the sentence in its dialog.
import type { Status } from '../base/status';
import { hexOf } from '../color/color';
import type { Darkness } from './daylight';
import { colorOfTint, type Lamp } from './lamp';
import type { Situation } from './machine';
import type { Settings } from './settings';
import { nextSunEvent } from './sun';

type Lit = Extract<Situation, { mode: 'idle' }>;

/** Times are told as times of day, since a countdown would need a timer. */
export interface Moment {
  readonly now: number;
  readonly wallTime: number;
  readonly isNight: boolean;
}

const REASONS = {
  command: 'switched off',
  muted: 'switched off',
  empty: 'nobody there',
  bright: 'bright enough',
};
const PATTERNS = { gradient: 'gradient', pixels: 'colours' };

export function statusOf(situation: Situation, lamp: Lamp, moment: Moment): Status {
  if (situation.mode === 'live') return { level: 'active', text: 'live' };
  if (situation.mode === 'off')
    return { level: 'resting', text: `off: ${REASONS[situation.reason]}` };
  const percent = lamp.brightness < 1 ? ` at ${Math.round(lamp.brightness * 100)}%` : '';
  const shown = `${nameOf(lamp)}${percent}${moment.isNight ? ' (night)' : ''}`;
  if (situation.offAt === Infinity)
    return { level: 'active', text: situation.occupied ? `${shown}, occupied` : shown };
  return { level: 'waiting', text: `${shown}, off at ${timeOf(situation.offAt, moment)}` };
}

function nameOf({ pattern, tint }: Lamp): string {
  if (pattern.kind === 'effect') return pattern.name;
  if (pattern.kind !== 'plain') return PATTERNS[pattern.kind];
  return 'kelvin' in tint ? `${tint.kelvin} K` : hexOf(colorOfTint(tint));
}

/** Why the light is on or off, and until when. */
export function explanationOf(situation: Situation, settings: Settings, moment: Moment): string {
  if (situation.mode === 'live')
    return `The strip shows incoming frames, until none has come for ${spanOf(settings.timeout)}.`;
  if (situation.mode === 'idle') {
    const light = moment.isNight ? 'night light' : 'light';
    return `The ${light} is ${situation.warning ? 'dimmed' : 'on'} ${whyOn(situation, settings, moment)}.`;
  }
  const wakes = settings.wake && situation.reason === 'command';
  return `The light is off because ${whyOff(situation, settings, moment)}${wakes ? ', but a new stream would show' : ''}.`;
}

function whyOn(situation: Lit, settings: Settings, moment: Moment): string {
  const { reason, offAt, offUnheardAt, heldUntil, darkness } = situation;
  const { presence, pulse, offDelay, afterDark } = settings;
  const untilEmpty = offDelay > 0 ? `has been empty for ${spanOf(offDelay)}` : 'is empty';
  switch (reason) {
    case 'always':
      return 'until it is switched off';
    case 'dark':
      return `because ${lightIn(darkness, settings)}, until ${changeOf(darkness, settings, moment)}`;
    case 'command':
      if (heldUntil === Infinity)
        return 'because it was switched on, until "off" or "auto" is sent';
      if (presence && offAt === Infinity)
        return `because it was switched on, until ${timeOf(heldUntil, moment)} and then until the room ${untilEmpty}`;
      return `because it was switched on, until ${timeOf(heldUntil, moment)}`;
    case 'visit': {
      if (offAt < Infinity) {
        const cause = pulse ? 'somebody moved' : 'somebody was there';
        return `because ${cause}, until ${timeOf(offAt, moment)} unless there is new movement`;
      }
      const isBlind = afterDark && darkness.source === 'nothing';
      const cause = `somebody is there${isBlind ? ` and ${lightIn(darkness, settings)}` : ''}`;
      const latest =
        offUnheardAt < Infinity ? `, or ${timeOf(offUnheardAt, moment)} if no sensor reports` : '';
      return `because ${cause}, until the room ${untilEmpty}${latest}`;
    }
  }
}

function whyOff(
  situation: Extract<Situation, { mode: 'off' }>,
  settings: Settings,
  moment: Moment,
): string {
  const { reason, heldUntil, darkness, occupied } = situation;
  const { presence, darkBelow } = settings;
  switch (reason) {
    case 'bright':
      return `${lightIn(darkness, settings)}, until ${changeOf(darkness, settings, moment)}`;
    case 'empty':
      return darkness.isDark
        ? 'nobody is there, until somebody comes'
        : `nobody is there and ${lightIn(darkness, settings)}, until somebody comes in the dark`;
    case 'muted':
      return `it was switched off while frames came, until ${presence ? 'somebody comes' : 'it is dark'} or they start anew`;
    case 'command': {
      if (heldUntil === Infinity) return 'it was switched off, until "on" or "auto" is sent';
      const next = presence
        ? `somebody comes${occupied ? ' back into the empty room' : ''}`
        : 'it next gets dark';
      const time = heldUntil > moment.now ? `${timeOf(heldUntil, moment)} and then until ` : '';
      return `it was switched off, until ${time}${next}${presence && darkBelow < Infinity ? ' in the dark' : ''}`;
    }
  }
}

function lightIn(darkness: Darkness, { darkBelow }: Settings): string {
  const { isDark } = darkness;
  if (darkness.source === 'nothing')
    return 'neither a light sensor nor a place tells day from night';
  if (darkness.source === 'lux')
    return `the room has ${Number(darkness.lux.toFixed(1))} lux${isDark ? `, less than ${darkBelow}` : ''}`;
  if (darkness.source === 'word') return `a sensor says that it is ${isDark ? 'dark' : 'bright'}`;
  const sun = `the sun is ${isDark ? 'down' : 'up'}`;
  return darkness.source === 'sun' ? `Home Assistant says that ${sun}` : sun;
}

function changeOf(
  { source, isDark }: Darkness,
  { darkBelow, place }: Settings,
  moment: Moment,
): string {
  if (source === 'nothing') return 'one of them says that it is day';
  if (source === 'lux' && !isDark) return `it has less than ${darkBelow}`;
  if (source === 'lux' || source === 'word') return `it gets ${isDark ? 'bright' : 'dark'}`;
  const event = isDark ? 'sunrise' : 'sunset';
  const time = source === 'position' && place && nextSunEvent(event, place, moment.wallTime);
  return time ? `${event} at ${clockTime(time).slice(0, 5)}` : `it ${isDark ? 'rises' : 'sets'}`;
}

function spanOf(milliseconds: number): string {
  const seconds = Math.round(milliseconds) / 1000;
  const [count, unit] = seconds % 60 === 0 ? [seconds / 60, 'minute'] : [seconds, 'second'];
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}

/** With the day of the week, if the time alone could be mistaken. */
function timeOf(time: number, { now, wallTime }: Moment): string {
  const then = Math.round(wallTime + time - now);
  const day = time - now < 86_400_000 ? '' : ` on ${new Date(then).toDateString().slice(0, 3)}`;
  return `${clockTime(then)}${day}`;
}

function clockTime(wallTime: number): string {
  return new Date(wallTime).toTimeString().slice(0, 8);
}
