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
