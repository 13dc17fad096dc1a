import { allocateBytes } from '../base/bytes';
import { type Frame, frameOf, samplesOf, STEP } from './frame';

/** A 16-bit frame in 8 bits. One too dim for the first step is raised to it, and does not go out. */
export function roundedFrame(frame: Frame): Frame {
  if (frame.depth === 8) return frame;
  const levels = samplesOf(frame);
  let peak = 0;
  for (let at = 0; at < levels.length; at++) if (levels[at] > peak) peak = levels[at];
  const step = peak > 0 && peak < STEP ? peak : STEP;
  const pixels = allocateBytes(levels.length);
  for (let at = 0; at < levels.length; at++) pixels[at] = levels[at] / step + 0.5;
  return frameOf(pixels, frame.channels, frame.fill);
}
