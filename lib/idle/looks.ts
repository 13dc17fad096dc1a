import { BLACK } from '../color/color';
import type { EffectLibrary } from '../effects/library';
import { type Preset, type RawArgs, stillPreset } from '../effects/running-effect';
import { fillFrame, frameFromColors } from '../frame/pixels';
import { isBlacklisted } from '../layout/layout';
import { gradientOn } from './gradient';
import { colorOfTint, type Lamp, type Pattern } from './lamp';

/** Gives an effect its proper name. Throws if there is no such effect, or it refuses the arguments. */
export function checkedPattern(pattern: Pattern, library: EffectLibrary): Pattern {
  if (pattern.kind !== 'effect') return pattern;
  const effect = library.get(pattern.name);
  effect.check?.(pattern.args);
  // A copy that can be stored, and that the sender cannot change.
  const args = JSON.parse(JSON.stringify(pattern.args)) as RawArgs;
  return { kind: 'effect', name: effect.name, args };
}

/** What the player is to play for a lamp, before brightness. */
export function presetOf({ tint, pattern }: Lamp, library: EffectLibrary): Preset {
  if (pattern.kind === 'effect') return { effect: library.get(pattern.name), args: pattern.args };
  return stillPreset(pattern.kind, ({ layout, fill }) => {
    if (pattern.kind === 'pixels') return pattern.frame;
    if (pattern.kind === 'gradient') {
      return frameFromColors(gradientOn(layout, pattern.colors), (color) => color);
    }
    const color = colorOfTint(tint);
    if (fill) return fillFrame(color);
    return frameFromColors(layout.areas, (area) => (isBlacklisted(area) ? BLACK : color));
  });
}
