import type { Fields, ValuesOf } from '../base/fields';
import { frameFromColors } from '../frame/pixels';
import { effectPattern } from './command';
import { DARK_BELOW, LAMP_FIELDS, readNightWindow, readPlace } from './fields';
import { type Lamp, type Pattern, PLAIN } from './lamp';
import type { Rules } from './machine';
import type { NightWindow } from './night';
import type { SilenceRules } from './silence';
import type { Place } from './sun';
import type { SweepRules } from './sweep';

/** How long a light sensor may take to notice that the strip has gone dark. */
const SENSOR_LAG = 2000;

/** Times are in milliseconds. */
export interface Settings extends Rules, SilenceRules, SweepRules {
  readonly lamp: Lamp;
  readonly place: Place | undefined;
  readonly night: (NightWindow & { readonly lamp: Partial<Lamp> }) | undefined;
  readonly fade: number;
  readonly liveFade: number;
  readonly whenOff: 'black' | 'release';
}

export function readSettings(fields: Fields): Settings {
  const saved = fields.readAll(LAMP_FIELDS);
  const { fps, whenOff, wake, blackIsSilent, frozenIsSilent, presence, pulse, nightColor } = saved;
  const night = readNightWindow(fields);
  const nightLook = nightColor && {
    tint: { color: nightColor },
    followsSun: false,
    pattern: PLAIN,
  };
  return {
    lamp: {
      tint: { color: saved.color },
      followsSun: saved.look === 'sun',
      pattern: patternOf(saved),
      brightness: saved.brightness / 100,
    },
    place: readPlace(fields),
    night: night && { ...night, lamp: { ...nightLook, brightness: saved.nightBrightness / 100 } },
    ...{ fps, whenOff, wake, blackIsSilent, frozenIsSilent, presence, pulse },
    timeout: saved.timeout * 1000,
    fade: saved.fade * 1000,
    liveFade: saved.liveFade * 1000,
    offDelay: saved.offDelay * 1000,
    warning: saved.warning * 1000,
    manualHold: saved.manualHold * 1000 || Infinity,
    sensorTimeout: saved.sensorTimeout * 1000 || Infinity,
    unavailableTimeout: saved.unavailableTimeout * 1000,
    afterDark: saved.afterDark,
    darkBelow: saved.darkBelow ?? (saved.afterDark ? DARK_BELOW : Infinity),
    sweep: saved.sweep * 1000,
    steps: saved.steps ?? [],
    afterglow: Math.max(saved.fade, saved.sweep) * 1000 + SENSOR_LAG,
  };
}

function patternOf({ look, effect, args, colors }: ValuesOf<typeof LAMP_FIELDS>): Pattern {
  if (look === 'color' || look === 'sun') return PLAIN;
  if (look === 'effect') return effectPattern(effect, args);
  if (look === 'gradient') return { kind: 'gradient', colors };
  return { kind: 'pixels', frame: frameFromColors(colors, (color) => color) };
}
