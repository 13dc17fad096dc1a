import { isRecord } from '../base/values';
import { type ExactPicture, type Frame, samplesOf, STEP } from './frame';
import type { Update } from './update';

/** Adds msg.frame.exact, unless a node on the way has changed the frame that it stands for. */
export function withExactPicture(update: Update, info: unknown): Update {
  if (update.kind !== 'frame') return update;
  const exact = exactPictureIn(info, update.frame);
  return exact ? { kind: 'frame', frame: { ...update.frame, exact } } : update;
}

function exactPictureIn(info: unknown, frame: Frame): ExactPicture | undefined {
  if (!isRecord(info) || !isRecord(info.exact) || frame.depth !== 8) return undefined;
  const { data, brightness } = info.exact;
  if (!Buffer.isBuffer(data) || data.length !== 2 * frame.data.length) return undefined;
  if (typeof brightness !== 'number' || !(brightness > 0 && brightness <= 1)) return undefined;
  const levels = samplesOf({ ...frame, data, depth: 16 });
  const highest = (brightness * 255 + 1) * STEP;
  for (let at = 0; at < levels.length; at++) {
    const isOff = Math.abs(levels[at] - frame.data[at] * STEP) > 1.5 * STEP;
    if (isOff || levels[at] > highest) return undefined;
  }
  return { data, brightness };
}
