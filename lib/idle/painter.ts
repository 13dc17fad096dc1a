import { isDeepStrictEqual } from 'node:util';
import type { Clock } from '../base/clock';
import { BLACK, type Color, colorOf } from '../color/color';
import { findBuiltIn } from '../effects/library';
import type { RunningEffect } from '../effects/running-effect';
import { type Frame, frameOf, ledCountOf, samplesOf } from '../frame/frame';
import { fillFrame, frameFromColors } from '../frame/pixels';
import { DEFAULT_LED_COUNT, isBlacklisted, type Layout, stripLayout } from '../layout/layout';
import { Crossfade } from './crossfade';
import type { Scene } from './display';
import { colorOfTint, type Lamp, type Pattern } from './lamp';

type EffectPattern = Extract<Pattern, { kind: 'effect' }>;

/** Finer than any 8-bit gradient between two colours can show. */
const GRADIENT_STEPS = 1024;

/** Turns a lamp into frames. */
export class Painter {
  private streamLength = DEFAULT_LED_COUNT;
  private playing: { readonly pattern: EffectPattern; readonly run: RunningEffect } | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly layout: Layout | undefined,
  ) {}

  /** Without a layout, live frames are the best hint of the strip's length. */
  noteLength(frame: Frame): void {
    if (!frame.fill) this.streamLength = ledCountOf(frame);
  }

  paint({ tint, pattern, brightness }: Lamp): Scene {
    if (pattern.kind === 'effect') return this.play(pattern, brightness);
    this.stop();
    const picture =
      pattern.kind === 'plain'
        ? this.solid(colorOfTint(tint))
        : pattern.kind === 'gradient'
          ? this.gradient(pattern.colors)
          : pattern.frame;
    const frame = dim(picture, brightness);
    return { frame: () => frame, isMoving: () => false };
  }

  dark(releases: boolean): Scene {
    this.stop();
    const frame = this.solid(BLACK);
    return { frame: () => frame, isMoving: () => false, releases };
  }

  stop(): void {
    this.playing?.run.stop();
    this.playing = undefined;
  }

  private get shape(): Layout {
    return this.layout ?? stripLayout(this.streamLength);
  }

  /** An effect that is already playing goes on, so that dimming it makes no jump. */
  private play(pattern: EffectPattern, brightness: number): Scene {
    if (!this.playing || !isDeepStrictEqual(this.playing.pattern, pattern)) {
      this.stop();
      const options = {
        layout: this.shape,
        clock: this.clock,
        args: pattern.args,
        fill: !this.layout,
      };
      this.playing = { pattern, run: findBuiltIn(pattern.name).start(options) };
    }
    const { run } = this.playing;
    return {
      frame: () => dim(run.frame() ?? fillFrame(BLACK), brightness),
      isMoving: () => run.animated,
    };
  }

  private solid(color: Color): Frame {
    if (!this.layout) return fillFrame(color);
    return frameFromColors(this.layout.areas, (area) => (isBlacklisted(area) ? BLACK : color));
  }

  /** Along a strip, and from left to right across anything else. */
  private gradient(colors: readonly Color[]): Frame {
    const { shape, areas } = this.shape;
    const places = areas.map((area, led) => (shape === 'line' ? led : area.left + area.right));
    const lit = places.filter((_, led) => !isBlacklisted(areas[led]));
    const first = lit.reduce((one, other) => Math.min(one, other), Infinity);
    const span = lit.reduce((one, other) => Math.max(one, other), first) - first || 1;
    const colorAt = blender(colors);
    return frameFromColors([...areas.keys()], (led) =>
      isBlacklisted(areas[led]) ? BLACK : colorAt((places[led] - first) / span),
    );
  }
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
  return colorOf([...new Crossfade(fillFrame(from)).toward(fillFrame(to), progress).data]);
}

function dim(frame: Frame, brightness: number): Frame {
  if (brightness === 1) return frame;
  const samples = samplesOf(frame).map((sample) => Math.round(sample * brightness));
  return frameOf(samples, frame.channels, frame.fill);
}
