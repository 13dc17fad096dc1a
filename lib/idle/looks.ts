import { BLACK, type Color, colorOf } from '../color/color';
import { oklchBlend } from '../effects/blend';
import type { EffectLibrary } from '../effects/library';
import { pictureOf } from '../effects/picture';
import { type Preset, type RawArgs, stillPreset } from '../effects/running-effect';
import type { Frame } from '../frame/frame';
import { fillFrame, frameFromColors } from '../frame/pixels';
import { isBlacklisted, type Layout } from '../layout/layout';
import { colorOfTint, type Lamp, type Pattern } from './lamp';

/** Finer than any 8-bit gradient between two colours can show. */
const GRADIENT_STEPS = 1024;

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
    if (pattern.kind === 'gradient') return gradient(pattern.colors, layout);
    const color = colorOfTint(tint);
    if (fill) return fillFrame(color);
    return frameFromColors(layout.areas, (area) => (isBlacklisted(area) ? BLACK : color));
  });
}

/** Along a strip, and from left to right across anything else. */
function gradient(colors: readonly Color[], { shape, areas }: Layout): Frame {
  const places = areas.map((area, led) => (shape === 'line' ? led : area.left + area.right));
  const lit = places.filter((_, led) => !isBlacklisted(areas[led]));
  const first = lit.reduce((one, other) => Math.min(one, other), Infinity);
  const span = lit.reduce((one, other) => Math.max(one, other), first) - first || 1;
  const colorAt = blender(colors);
  return frameFromColors([...areas.keys()], (led) =>
    isBlacklisted(areas[led]) ? BLACK : colorAt((places[led] - first) / span),
  );
}

/** The colour at a place from 0 to 1. Neighbouring LEDs of a long strip share the work. */
function blender(colors: readonly Color[]): (place: number) => Color {
  const known = new Map<number, Color>();
  return (place): Color => {
    const step = Math.round(place * (colors.length - 1) * GRADIENT_STEPS);
    const index = Math.floor(step / GRADIENT_STEPS);
    const progress = step / GRADIENT_STEPS - index;
    if (progress === 0) return colors[index];
    const color = known.get(step) ?? blend(colors[index], colors[index + 1], progress);
    known.set(step, color);
    return color;
  };
}

function blend(from: Color, to: Color, progress: number): Color {
  const [one, other] = [from, to].map((color) => pictureOf(fillFrame(color)));
  return colorOf([...oklchBlend()(one, other, progress).samples]);
}
