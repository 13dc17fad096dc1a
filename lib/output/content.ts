import { type Channels, type Depth, type Frame, frameOf, ledCountOf } from '../frame/frame';
import { roundedFrame } from '../frame/rounding';
import type { Edit } from '../frame/update';
import { Canvas } from './canvas';

/**
 * What a layer shows: one colour, pixels, or (after an edit) pixels over a colour. The colour stays
 * apart from the pixels so that it still fills the strip when the length is learnt later.
 */
export interface Content {
  readonly background: Frame | undefined;
  readonly pixels: Frame | undefined;
  readonly channels: Channels;
  readonly depth: Depth;
  readonly settles?: true;
}

const BLACK: Frame = frameOf(new Uint8Array(3), 3, true);

export function contentOf(frame: Frame): Content {
  const { channels, depth, settles } = frame;
  return frame.fill
    ? { background: frame, pixels: undefined, channels, depth, settles }
    : { background: undefined, pixels: frame, channels, depth, settles };
}

export function edited(content: Content = contentOf(BLACK), edit: Edit): Content {
  const channels = edit.color.channels === 4 ? 4 : content.channels;
  const depth = edit.color.depth === 16 ? 16 : content.depth;
  const editEnd = edit.start + edit.count;
  const length = Math.max(editEnd, pixelCountOf(content));
  const Store = depth === 16 ? Uint16Array : Uint8Array;
  const canvas = new Canvas(new Store(length * channels), channels);
  paintContent(canvas, content, 0, length);
  canvas.paint(edit.color, edit.start, editEnd);
  const pixels = frameOf(canvas.samples, channels);
  const settles = content.depth === 16 ? content.settles : edit.color.settles;
  return { background: content.background ?? BLACK, pixels, channels, depth, settles };
}

export function withoutFirst(content: Content, ledCount: number): Content {
  const { pixels } = content;
  if (!pixels) return content;
  const data = pixels.data.subarray(ledCount * pixels.channels * (pixels.depth / 8));
  return { ...content, pixels: data.length > 0 ? { ...pixels, data } : undefined };
}

export function roundedContent({ background, pixels, channels }: Content): Content {
  return {
    background: background && roundedFrame(background),
    pixels: pixels && roundedFrame(pixels),
    channels,
    depth: 8,
  };
}

export function isSameContent(one: Content, other: Content): boolean {
  const isSame = (a?: Frame, b?: Frame): boolean => (a && b ? a.data.equals(b.data) : a === b);
  return isSame(one.pixels, other.pixels) && isSame(one.background, other.background);
}

export function pixelCountOf({ pixels }: Content): number {
  return pixels ? ledCountOf(pixels) : 0;
}

/** Covers the whole range: what the pixels do not reach gets the background, or black. */
export function paintContent(canvas: Canvas, content: Content, start: number, end: number): void {
  if (content.pixels) canvas.paint(content.pixels, start, end);
  canvas.paint(content.background ?? BLACK, start + pixelCountOf(content), end);
}
