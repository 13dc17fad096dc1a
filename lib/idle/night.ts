// This file also runs in the browser.
import type { Parser } from '../base/fields';
import { normalizeName } from '../base/names';
import { isSunBelow, type Place, type SunEvent, sunTimes } from './sun';

const MINUTE = 60_000;
const MINUTES_A_DAY = 1440;

/** Minutes after local midnight, or an event of the sun. */
export type TimeOfDay = number | SunEvent;

/** It may run across midnight; its end is not part of it. */
export interface NightWindow {
  readonly start: TimeOfDay;
  readonly end: TimeOfDay;
}

export function asTimeOfDay(example: string, events: readonly SunEvent[]): Parser<TimeOfDay> {
  return {
    accepted: `a time of day such as ${example}, or ${events.join(' or ')}`,
    parse: (value) => minutesIn(value) ?? events.find((event) => event === normalizeName(value)),
  };
}

function minutesIn(value: unknown): number | undefined {
  const match =
    typeof value === 'string' && /^([01]?\d|2[0-3]):([0-5]\d)(:00)?$/.exec(value.trim());
  return match ? Number(match[1]) * 60 + Number(match[2]) : undefined;
}

export function isNight(
  { start, end }: NightWindow,
  place: Place | undefined,
  wallTime: number,
): boolean {
  const minute = minuteOf(new Date(wallTime));
  if (typeof start === 'number' && typeof end === 'number')
    return start <= end ? minute >= start && minute < end : minute >= start || minute < end;
  if (!place) return false;

  // Counted from noon, "dusk until 22:00" is no night at all when dusk comes later, and not 23 hours.
  const noon = minuteOf(sunTimes(place, wallTime).solarNoon);
  const sinceNoon = (time: number): number => (time - noon + MINUTES_A_DAY) % MINUTES_A_DAY;
  const isEvening = sinceNoon(minute) < MINUTES_A_DAY / 2;
  const hasBegun =
    typeof start === 'number'
      ? sinceNoon(minute) >= sinceNoon(start)
      : !isEvening || isSunBelow(start, place, wallTime);
  const goesOn =
    typeof end === 'number'
      ? sinceNoon(minute) < sinceNoon(end)
      : isEvening || isSunBelow(end, place, wallTime);
  return hasBegun && goesOn;
}

function minuteOf(date: Date): number {
  return date.getHours() * 60 + date.getMinutes();
}

/** Looking at the clock each minute follows summer time and a clock that is set, as no plan could. */
export function untilNextMinute(wallTime: number): number {
  return MINUTE - (wallTime % MINUTE);
}
