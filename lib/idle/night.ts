const MINUTE = 60_000;

/** Minutes after local midnight. The window may run across midnight; its end is not part of it. */
export interface NightWindow {
  readonly start: number;
  readonly end: number;
}

/** The options of a field that is read as minutes after midnight. */
export const TIME_OF_DAY = {
  control: 'short',
  accepted: 'a time of day such as 22:30',
  parse: minutesIn,
} as const;

function minutesIn(value: unknown): number | undefined {
  const match =
    typeof value === 'string' && /^([01]?\d|2[0-3]):([0-5]\d)(:00)?$/.exec(value.trim());
  return match ? Number(match[1]) * 60 + Number(match[2]) : undefined;
}

export function isNight({ start, end }: NightWindow, wallTime: number): boolean {
  const date = new Date(wallTime);
  const minute = date.getHours() * 60 + date.getMinutes();
  return start <= end ? minute >= start && minute < end : minute >= start || minute < end;
}

/** Looking at the clock each minute follows summer time and a clock that is set, as no plan could. */
export function untilNextMinute(wallTime: number): number {
  return MINUTE - (wallTime % MINUTE);
}
