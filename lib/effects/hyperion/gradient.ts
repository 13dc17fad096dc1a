import { clamp } from '../../base/values';
import { inkOf, packInk, type Ink } from './bitmap';
import type { Point } from './transform';

/** The ink at a place from 0 to 1. */
export type Ramp = (place: number) => Ink;
/** The ink at a point of the plane. */
export type Gradient = (x: number, y: number) => Ink;
/** What lies beyond the ends of a ramp. */
export type Spread = keyof typeof SPREADS;

interface Circle extends Point {
  readonly radius: number;
}

const SPREADS = {
  pad: (place: number): number => clamp(place, 0, 1),
  repeat: (place: number): number => place - Math.floor(place),
  reflect: (place: number): number => Math.abs(place - 2 * Math.round(place / 2)),
};

const CLEAR = inkOf(0, 0, 0, 0);
const BLACK = inkOf(0, 0, 0, 255);
const WHITE = inkOf(255, 255, 255, 255);

/** From stops of position, r, g, b and, in stops of five bytes, alpha. None is black to white. */
export function rampOf(bytes: ArrayLike<number>, stopLength: 4 | 5): Ramp {
  const inks = new Map<number, Ink>();
  for (let at = 0; at < bytes.length; at += stopLength) {
    const alpha = stopLength === 5 ? bytes[at + 4] : 255;
    inks.set(bytes[at] / 255, inkOf(bytes[at + 1], bytes[at + 2], bytes[at + 3], alpha));
  }
  if (inks.size === 0) inks.set(0, BLACK).set(1, WHITE);
  const stops = [...inks].map(([place, ink]) => ({ place, ink })).sort((a, b) => a.place - b.place);

  return (place) => {
    const next = stops.findIndex((stop) => stop.place > place);
    if (next === 0) return stops[0].ink;
    if (next === -1) return stops[stops.length - 1].ink;
    const [from, to] = [stops[next - 1], stops[next]];
    return between(from.ink, to.ink, (place - from.place) / (to.place - from.place));
  };
}

function between(from: Ink, to: Ink, part: number): Ink {
  const channel = (shift: number): number =>
    Math.round(((from >>> shift) & 255) * (1 - part) + ((to >>> shift) & 255) * part);
  return packInk(channel(16), channel(8), channel(0), channel(24));
}

/** A point's place is its projection onto the line. */
export function linearGradient(from: Point, to: Point, ramp: Ramp, spread: Spread): Gradient {
  const [runX, runY] = [to.x - from.x, to.y - from.y];
  const squaredLength = runX ** 2 + runY ** 2;
  if (squaredLength === 0) return () => ramp(0);
  return (x, y) =>
    ramp(SPREADS[spread](((x - from.x) * runX + (y - from.y) * runY) / squaredLength));
}

/** Goes once round the centre, counter-clockwise from `degrees` past three o'clock. */
export function conicalGradient(centre: Point, degrees: number, ramp: Ramp): Gradient {
  return (x, y) =>
    ramp(SPREADS.repeat(Math.atan2(centre.y - y, x - centre.x) / (2 * Math.PI) - degrees / 360));
}

/**
 * A circle moves and grows evenly, from `focus` at place 0 to `rim` at place 1 and on beyond both.
 * A point has the last place at which that circle passes through it, and is clear if it never does.
 */
export function radialGradient(focus: Circle, rim: Circle, ramp: Ramp, spread: Spread): Gradient {
  const [runX, runY, growth] = [rim.x - focus.x, rim.y - focus.y, rim.radius - focus.radius];
  if (runX === 0 && runY === 0 && growth === 0) return () => BLACK;

  return (x, y) => {
    // |point - focus - place × run| = focus.radius + place × growth, squared and sorted by powers.
    const [fromX, fromY] = [x - focus.x, y - focus.y];
    const places = rootsOf(
      runX ** 2 + runY ** 2 - growth ** 2,
      -2 * (fromX * runX + fromY * runY + focus.radius * growth),
      fromX ** 2 + fromY ** 2 - focus.radius ** 2,
    ).filter((place) => focus.radius + place * growth >= 0);
    return places.length > 0 ? ramp(SPREADS[spread](Math.max(...places))) : CLEAR;
  };
}

/** The real solutions of a·x² + b·x + c = 0. */
function rootsOf(a: number, b: number, c: number): number[] {
  const root = Math.sqrt(b * b - 4 * a * c);
  const roots = a === 0 ? [-c / b] : [(-b - root) / (2 * a), (-b + root) / (2 * a)];
  return roots.filter(Number.isFinite);
}
