import { BLACK, channelsOf, type Color, colorOf } from '../color/color';
import { oklchBlend } from '../effects/blend';
import type { Picture } from '../effects/picture';
import { isBlacklisted, placesOnLine, type Layout } from '../layout/layout';

// The dialog's preview runs this too, so it makes no Buffer.

/** Finer than any 8-bit gradient between two colours can show. */
const GRADIENT_STEPS = 1024;

/** Along a strip, and from left to right across anything else. */
export function gradientOn(layout: Layout, colors: readonly Color[]): Color[] {
  const { shape, areas } = layout;
  const places =
    shape === 'line' ? placesOnLine(layout).places : areas.map(({ left, right }) => left + right);
  const lit = places.filter((_, led) => !isBlacklisted(areas[led]));
  const first = lit.reduce((one, other) => Math.min(one, other), Infinity);
  const span = lit.reduce((one, other) => Math.max(one, other), first) - first || 1;
  const colorAt = blender(colors);
  return areas.map((area, led) =>
    isBlacklisted(area) ? BLACK : colorAt((places[led] - first) / span),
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
  const [one, other] = [from, to].map((color): Picture => {
    const samples = Float64Array.from(channelsOf(color));
    return {
      samples,
      channels: color.w === undefined ? 3 : 4,
      depth: 8,
      fill: true,
      brightness: 1,
    };
  });
  return colorOf([...oklchBlend()(one, other, progress).samples]);
}
