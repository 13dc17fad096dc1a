import { clamp } from '../../base/values';
import { inkOf, packInk, type Ink } from './bitmap';
import type { Point } from './transform';

/** The ink at a place in the script's own coordinates. */
export type Gradient = (x: number, y: number) => Ink;

/** What lies beyond the first and the last stop. */
export type Spread = 'pad' | 'reflect' | 'repeat';

/** A gradient's inks from its start to its end. */
export type Ramp = Int32Array;

export interface Circle extends Point {
  readonly radius: number;
}

const RAMP_LENGTH = 1024;
const LAST = RAMP_LENGTH - 1;
const CLEAR = inkOf(0, 0, 0, 0);
const BLACK = inkOf(0, 0, 0, 255);
const WHITE = inkOf(255, 255, 255, 255);

/** From stops of position, red, green, blue and, if they are five bytes long, opacity. */
export function rampOf(bytes: Uint8Array, stopLength: 4 | 5): Ramp {
  const inks = new Map<number, Ink>();
  for (let at = 0; at < bytes.length; at += stopLength) {
    const alpha = stopLength === 5 ? bytes[at + 4] : 255;
    inks.set(bytes[at], inkOf(bytes[at + 1], bytes[at + 2], bytes[at + 3], alpha));
  }
  if (inks.size === 0) inks.set(0, BLACK).set(255, WHITE);
  // Qt puts a pair of stops on whole entries, and samples more stops in the middle of each entry.
  const placeOf = (position: number): number =>
    inks.size === 2 ? Math.round((position / 255) * LAST) : (position / 255) * RAMP_LENGTH - 0.5;
  const stops = [...inks]
    .map(([position, ink]) => ({ place: placeOf(position), ink }))
    .sort((a, b) => a.place - b.place);

  const ramp = new Int32Array(RAMP_LENGTH).fill(stops[0].ink);
  for (let index = 1; index < stops.length; index++) {
    const [from, to] = [stops[index - 1], stops[index]];
    for (let entry = Math.max(Math.ceil(from.place), 1); entry < to.place; entry++) {
      ramp[entry] = mix(from.ink, to.ink, (entry - from.place) / (to.place - from.place));
    }
  }
  const last = stops[stops.length - 1];
  return ramp.fill(last.ink, clamp(Math.ceil(last.place), 0, LAST));
}

export function linearGradient(from: Point, to: Point, ramp: Ramp, spread: Spread): Gradient {
  const [right, down] = [to.x - from.x, to.y - from.y];
  const lengthSquared = right * right + down * down || Infinity;
  return (x, y) =>
    inkAt(ramp, spread, ((x - from.x) * right + (y - from.y) * down) / lengthSquared);
}

export function conicalGradient(centre: Point, degrees: number, ramp: Ramp): Gradient {
  return (x, y) => {
    const turns = Math.atan2(centre.y - y, x - centre.x) / (2 * Math.PI);
    return inkAt(ramp, 'repeat', 1 + turns - degrees / 360);
  };
}

/** Circles that grow from `focus` (the first stop) to `rim` (the last); later ones lie on top. */
export function radialGradient(focus: Circle, rim: Circle, ramp: Ramp, spread: Spread): Gradient {
  const [right, down, growth] = [rim.x - focus.x, rim.y - focus.y, rim.radius - focus.radius];
  // The circle through a point solves a·t² + 2·b·t = c.
  const a = growth * growth - right * right - down * down;
  if (a === 0) {
    const isOpaque = focus.radius === 0;
    return () => (isOpaque ? BLACK : CLEAR);
  }
  return (x, y) => {
    const [dx, dy] = [x - focus.x, y - focus.y];
    const b = growth * focus.radius + dx * right + dy * down;
    const c = dx * dx + dy * dy - focus.radius * focus.radius;
    const progress = Math.sqrt(b * b + a * c) / Math.abs(a) - b / a;
    return focus.radius + growth * progress >= 0 ? inkAt(ramp, spread, progress) : CLEAR;
  };
}

function inkAt(ramp: Ramp, spread: Spread, progress: number): Ink {
  const entry = Math.trunc(progress * LAST + 0.5);
  if (spread === 'pad') return ramp[clamp(entry, 0, LAST) | 0];
  const isMirrored = spread === 'reflect' && (entry & RAMP_LENGTH) !== 0;
  return ramp[(isMirrored ? ~entry : entry) & LAST];
}

function mix(from: Ink, to: Ink, share: number): Ink {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share);
  return packInk(channel(16), channel(8), channel(0), channel(24));
}
