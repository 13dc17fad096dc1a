import type { Status } from '../base/status';
import type { Color } from '../color/color';
import { colorOfTint, type Lamp } from './lamp';
import type { Mode, Situation } from './machine';
import { recordOf } from './unchecked';

/** The state of a Home Assistant MQTT JSON light with `color_temp_kelvin`, and two keys of our own. */
export interface LightState {
  readonly state: 'ON' | 'OFF';
  readonly brightness: number;
  readonly color_mode: 'rgb' | 'color_temp';
  readonly color: Color;
  readonly color_temp?: number;
  /** Home Assistant keeps the last effect until it is told null. */
  readonly effect: string | null;
  readonly mode: Mode;
  readonly occupied: boolean;
}

export function stateOf({ mode, occupied }: Situation, lamp: Lamp): LightState {
  const { tint, pattern } = lamp;
  return {
    state: mode === 'off' ? 'OFF' : 'ON',
    // Home Assistant passes over a brightness of zero.
    brightness: Math.max(Math.round(lamp.brightness * 255), 1),
    color_mode: 'kelvin' in tint ? 'color_temp' : 'rgb',
    color: { ...colorOfTint(tint) },
    ...('kelvin' in tint && { color_temp: tint.kelvin }),
    effect: pattern.kind === 'effect' ? pattern.name : null,
    mode,
    occupied,
  };
}

/** Our own report, come back by way of an MQTT broker. */
export function isOwnState(payload: unknown): boolean {
  const { state, mode, occupied } = recordOf(payload);
  const hasMode = mode === 'live' || mode === 'idle' || mode === 'off';
  return hasMode && typeof state === 'string' && typeof occupied === 'boolean';
}

const REASONS = { command: 'switched off', empty: 'nobody there', bright: 'bright enough' };

/** `wallOffset` turns the machine's times into times of day: a countdown would need a timer. */
export function statusOf(situation: Situation, isNight: boolean, wallOffset: number): Status {
  if (situation.mode === 'live') return { level: 'active', text: 'live' };
  if (situation.mode === 'off')
    return { level: 'resting', text: `off: ${REASONS[situation.reason]}` };
  const mode = isNight ? 'idle (night)' : 'idle';
  if (situation.offAt === Infinity) {
    return { level: 'active', text: situation.occupied ? `${mode}, occupied` : mode };
  }
  return { level: 'waiting', text: `${mode}, off at ${timeOfDay(situation.offAt + wallOffset)}` };
}

const WHY_OFF = {
  command: 'The light is off because it was switched off.',
  empty: 'The light is off because nobody is there.',
  bright: 'The light is off because the room is bright enough.',
};

export function explanationOf(situation: Situation, wallOffset: number): string {
  if (situation.mode === 'live') return 'The strip shows incoming frames, until they stop.';
  if (situation.mode === 'off') return WHY_OFF[situation.reason];
  if (situation.offAt < Infinity)
    return `The light is on until ${timeOfDay(situation.offAt + wallOffset)}.`;
  return situation.occupied
    ? 'The light is on, and somebody is there.'
    : 'The light is on until it is switched off.';
}

function timeOfDay(wallTime: number): string {
  return new Date(Math.round(wallTime)).toTimeString().slice(0, 8);
}
