export const MAX_LEDS = 65_536;
/** A 16-bit level is its 8-bit level times this. */
export const STEP = 257;

export type Channels = 3 | 4;
export type Depth = 8 | 16;
export type Samples = Uint8Array | Uint16Array;

/** What travels as `msg.frame`. */
export interface FrameInfo {
  readonly channels: Channels;
  readonly depth: Depth;
  /** The data is one pixel that stands for the whole strip. */
  readonly fill: boolean;
  /** Its 16 bits are to be dithered while the picture moves, and rounded when it rests. */
  readonly settles?: true;
  readonly exact?: ExactPicture;
}

/** What rounding takes from a dimmed or fading 8-bit frame. gamma needs it for dim light. */
export interface ExactPicture {
  /** The same samples in 16 bits: divided by 257 and rounded, each is within 1 of the frame's. */
  readonly data: Buffer;
  /** The factor by which they have been dimmed, above 0 and up to 1. */
  readonly brightness: number;
}

/** R,G,B(,W) per LED in wiring order. Node-RED shares `data` between wires: never change it. */
export interface Frame extends FrameInfo {
  readonly data: Buffer;
}

export function ledCountOf(frame: Frame): number {
  return frame.data.length / (frame.channels * (frame.depth / 8));
}

/** One number per channel, to be read only. */
export function samplesOf({ data, depth }: Frame): Samples {
  if (depth === 8) return data;
  // A 16-bit view needs an even address, which a slice of a packet may not have.
  const aligned = data.byteOffset % 2 === 0 ? data : new Uint8Array(data);
  return new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length / 2);
}

/** Wraps samples without copying: the frame owns them from here on. */
export function frameOf(samples: Samples, channels: Channels = 3, fill = false): Frame {
  const data = Buffer.isBuffer(samples)
    ? samples
    : Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
  return { data, channels, depth: samples.BYTES_PER_ELEMENT === 2 ? 16 : 8, fill };
}

/** The two properties of a message that carry a frame. */
export function messageParts(frame: Frame): { payload: Buffer; frame: FrameInfo } {
  const { data, channels, depth, fill, settles, exact } = frame;
  const info: { -readonly [Key in keyof FrameInfo]: FrameInfo[Key] } = { channels, depth, fill };
  if (settles) info.settles = settles;
  if (exact) info.exact = exact;
  return { payload: data, frame: info };
}
