// This file also runs in the browser.
import { getPosition, getTimes } from 'suncalc';

/** In degrees, north and east. */
export interface Place {
  readonly latitude: number;
  readonly longitude: number;
}

/** The sun's apparent height in degrees at each event. Dusk and dawn are the civil ones. */
const ALTITUDES = { dawn: -5.52, sunrise: -0.35, sunset: -0.35, dusk: -5.52 };
const WARMEST = 2700;
const COOLEST = 5500;
/** Too small to see, and it spares a state report each minute. */
const KELVIN_STEP = 50;
/** A sun that climbs no higher than this never makes the lamp fully cool. */
const LOWEST_NOON = 10;

export type SunEvent = keyof typeof ALTITUDES;

/** Whether the sun is lower than at this event. It holds in polar day and night too. */
export function isSunBelow(event: SunEvent, place: Place, wallTime: number): boolean {
  return altitudeAt(new Date(wallTime), place) < ALTITUDES[event];
}

/** Of the day around `wallTime`. Near the poles, an event may not happen. */
export function sunTimes(
  { latitude, longitude }: Place,
  wallTime: number,
): Record<SunEvent, Date | null> & { solarNoon: Date } {
  return getTimes(new Date(wallTime), latitude, longitude);
}

/** The next sunrise or sunset, if there is one within a day. */
export function nextSunEvent(event: SunEvent, place: Place, wallTime: number): number | undefined {
  const day = 86_400_000;
  return [-day, 0, day]
    .map((offset) => sunTimes(place, wallTime + offset)[event]?.getTime() ?? -Infinity)
    .find((time) => time > wallTime - 60_000 && time < wallTime + day);
}

/** Cool at noon, and warm from dusk to dawn. */
export function kelvinOfSun(place: Place, wallTime: number): number {
  const highest = Math.max(altitudeAt(sunTimes(place, wallTime).solarNoon, place), LOWEST_NOON);
  const height = altitudeAt(new Date(wallTime), place) - ALTITUDES.dusk;
  const share = Math.min(Math.max(height / (highest - ALTITUDES.dusk), 0), 1);
  return Math.round((WARMEST + (COOLEST - WARMEST) * share) / KELVIN_STEP) * KELVIN_STEP;
}

function altitudeAt(date: Date, { latitude, longitude }: Place): number {
  return getPosition(date, latitude, longitude).altitude;
}
