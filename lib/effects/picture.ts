import { allocateBytes, allocateLevels } from '../base/bytes';
import { frameOf, samplesOf, STEP, type Frame, type FrameInfo, type Samples } from '../frame/frame';

/** A frame before it is rounded, so that dimming and fading lose nothing. */
export interface Picture extends Omit<FrameInfo, 'exact'> {
  readonly samples: Samples | Float64Array;
  /** The factor that it has been dimmed by. 0 for "off", which in a fade takes the lit side's. */
  readonly brightness: number;
  /** The frame that it is, if nothing has been done to that. */
  readonly frame?: Frame;
}

/** The frame times `level`. */
export function pictureOf(frame: Frame, level = 1, brightness = level): Picture {
  const { channels, depth, fill } = frame;
  const original = samplesOf(frame);
  if (level === 1) return { channels, depth, fill, brightness, samples: original, frame };
  const samples = new Float64Array(original.length);
  for (let at = 0; at < samples.length; at++) samples[at] = original[at] * level;
  return { channels, depth, fill, brightness, samples };
}

export function roundPicture(picture: Picture): Frame {
  const { frame, samples, depth, brightness } = picture;
  if (frame) return frame;
  if (depth === 16) return rounded(picture, 1, allocateLevels(samples.length));
  const bytes = rounded(picture, 1, allocateBytes(samples.length));
  if (brightness === 0) return bytes;
  const { data } = rounded(picture, STEP, allocateLevels(samples.length));
  return { ...bytes, exact: { data, brightness } };
}

function rounded({ samples, channels, fill }: Picture, scale: number, into: Samples): Frame {
  for (let at = 0; at < into.length; at++) into[at] = samples[at] * scale + 0.5;
  return frameOf(into, channels, fill);
}

/** Cut off, or filled up with black. */
export function resizePicture(picture: Picture, count: number): Picture {
  if (picture.fill) return picture;
  const samples = new Float64Array(count * picture.channels);
  samples.set(picture.samples.subarray(0, samples.length));
  return { ...picture, samples, frame: undefined };
}
