import type { Signal } from '../base/signal';
import type { Status } from '../base/status';
import type { Channels } from '../frame/frame';

export interface StripShape {
  readonly ledCount: number;
  readonly channels: Channels;
}

/** The rows of LEDs that a device is set up as. A strip may follow them, so `ledCount` can be more. */
export interface DeviceMatrix {
  readonly width: number;
  readonly height: number;
  /** Whether the device takes plain rows and follows its wiring itself. If not, it takes wire order. */
  readonly mapsItself: boolean;
}

/** How fast frames of one shape may leave, in milliseconds. */
export interface Pace {
  /** From the start of one frame to the start of the next. */
  readonly interval: number;
  /** How much sooner a frame may follow a late one, so that timer jitter does not lower the rate. */
  readonly slack: number;
  /** How often a still frame is repeated; Infinity for never. */
  readonly keepAlive: number;
}

/** The device's end of the output stage: it encodes frames and gets them there. */
export interface Link {
  /** Fires when `ready`, `isLearning`, the shape or the pace changed, or the device lost its picture. */
  readonly changed: Signal;
  /** Fires when `status` changed. */
  readonly statusChanged: Signal;
  /** While this is `active` and frames flow, the nodes show the frame rate after its text. */
  readonly status: Status;
  /** False while connecting, broken or clogged. The stage then holds the newest frame. */
  readonly ready: boolean;
  /** What the device says of itself, if it does. */
  readonly ledCount: number | undefined;
  readonly matrix?: DeviceMatrix;
  /** True while the device's first answer, which may tell its shape, is awaited: seconds at most. */
  readonly isLearning?: boolean;
  /** The lengths of the device's outputs, which follow each other in a frame, if it has several. */
  readonly strands?: readonly number[];
  /** Whether the device dithers by itself, and is to be sent `sendLevels`. */
  readonly takesLevels?: boolean;
  /** How many LEDs one colour fills while neither user, device nor any frame gives a count. */
  readonly assumedLedCount: number;

  /** The channels that will be sent, given those that the frames and the colour order have. */
  channelsFor(wanted: Channels): Channels;
  /** Throws an InputError if the protocol cannot carry this shape. */
  checkFits(shape: StripShape): void;
  paceFor(shape: StripShape): Pace;
  /** Sends 8-bit pixels. They are valid during this call only. */
  send(pixels: Uint8Array, shape: StripShape): void;
  /** The same from 0 to 65535. */
  sendLevels?(levels: Uint16Array, shape: StripShape): void;
  /** The last layer has gone: hands the strip back to the device, or blanks it. */
  release(): void;
}
