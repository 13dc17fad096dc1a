import { messageOf } from '../../base/errors';
import type { Layout, Size } from '../../layout/layout';
import { Bitmap } from './bitmap';
import { Call } from './call';
import { Canvas } from './canvas';
import { DRAWING } from './drawing';
import { SIGNATURES, type FunctionName } from './signatures';

/** What the API needs of the world around a script. Bytes are lent for the call only. */
export interface Surroundings {
  isAborted(): boolean;
  showColors(colors: Uint8Array): void;
  showImage(image: Bitmap): void;
  readPictures(file: string): Bitmap[];
}

export type Hyperion = Record<FunctionName, (...values: unknown[]) => unknown> & {
  readonly ledCount: number;
  readonly latchTime: number;
  readonly args: unknown;
};

interface ImageFrame {
  readonly imageWidth: number;
  readonly imageHeight: number;
  readonly imageData: Uint8Array;
}

export const MOST_IMAGE_PIXELS = 2048 * 2048;
const MOST_SNAPSHOTS = 10_000;
const MOST_SNAPSHOT_BYTES = 128 * 2 ** 20;
const SHORTEST_INTERVAL_MS = 5;

/** The `hyperion` object of one run of a script. */
export function createHyperion(
  { areas, image }: Layout,
  args: unknown,
  world: Surroundings,
): Hyperion {
  const colors = new Uint8Array(areas.length * 3);
  let canvas = new Canvas(new Bitmap(image.width, image.height));
  let snapshots: Bitmap[] = [];

  const functions: Record<FunctionName, (call: Call, canvas: Canvas) => unknown> = {
    ...DRAWING,
    abort: () => world.isAborted(),
    lowestUpdateInterval: () => SHORTEST_INTERVAL_MS / 1000,
    setColor(call) {
      writeColors(call, colors);
      world.showColors(colors);
    },
    setImage: (call) => world.showImage(givenImage(call)),
    getImage: (call) => readPictures(call, world).map((frame) => cutOut(call, frame)),
    imageMinSize(call) {
      const larger = enlarged(call, canvas.bitmap);
      if (larger) canvas = new Canvas(larger);
      return [canvas.bitmap.width, canvas.bitmap.height];
    },
    imageShow(call) {
      const id = call.integer('id', -1);
      if (id >= snapshots.length) {
        throw call.refusal('IndexError', 'id', `below the snapshot count of ${snapshots.length}`);
      }
      world.showImage(id < 0 ? canvas.bitmap : snapshots[id]);
    },
    imageSave(call) {
      // The image only grows, so no earlier snapshot is larger than this one.
      const fitting = Math.floor(MOST_SNAPSHOT_BYTES / canvas.bitmap.data.length);
      const most = Math.min(fitting, MOST_SNAPSHOTS);
      if (snapshots.length < most) return snapshots.push(canvas.bitmap.copy()) - 1;
      const limit = `the limit is ${most} snapshots of this size`;
      throw call.error('RuntimeError', `${limit}; imageStackClear() makes room`);
    },
    imageStackClear() {
      snapshots = [];
    },
  };

  const bound = (Object.keys(SIGNATURES) as FunctionName[]).map((name) => {
    const match = Call.matcher(name);
    return [name, (...values: unknown[]): unknown => functions[name](match(values), canvas)];
  });
  const attributes = { ledCount: areas.length, latchTime: SHORTEST_INTERVAL_MS, args };
  return { ...attributes, ...Object.fromEntries(bound) } as Hyperion;
}

function writeColors(call: Call, colors: Uint8Array): void {
  if (!call.has('bytes')) {
    const color = [call.byte('r'), call.byte('g'), call.byte('b')];
    for (let at = 0; at < colors.length; at++) colors[at] = color[at % 3];
    return;
  }
  const bytes = call.bytes('bytes', 3);
  if (bytes.length > colors.length) {
    const problem = `got colours for ${bytes.length / 3} LEDs, but there are ${colors.length / 3}`;
    throw call.error('RuntimeError', problem);
  }
  colors.set(bytes);
}

function givenImage(call: Call): Bitmap {
  const [width, height] = ['width', 'height'].map((side) => {
    if (call.integer(side) < 1) throw call.refusal('ValueError', side, 'at least 1');
    return call.integer(side);
  });
  checkSize(call, { width, height });
  const bytes = call.bytes('bytes', 1);
  if (bytes.length === width * height * 3) return new Bitmap(width, height, bytes);
  const needed = `${width}×${height} pixels need ${width * height * 3}`;
  throw call.error('RuntimeError', `got ${bytes.length} bytes, but ${needed}`);
}

function enlarged(call: Call, image: Bitmap): Bitmap | undefined {
  const leastWidth = Math.max(call.integer('width'), image.width);
  const leastHeight = Math.max(call.integer('height'), image.height);
  if (leastWidth === image.width && leastHeight === image.height) return undefined;
  const widthAtLeastHeight = Math.floor((leastHeight * image.width) / image.height);
  const size =
    widthAtLeastHeight >= leastWidth
      ? { width: widthAtLeastHeight, height: leastHeight }
      : { width: leastWidth, height: Math.floor((leastWidth * image.height) / image.width) };
  checkSize(call, size);
  return image.enlarged(size.width, size.height);
}

function checkSize(call: Call, { width, height }: Size): void {
  if (width * height <= MOST_IMAGE_PIXELS) return;
  const problem = `the image would be ${width}×${height}, but the limit is ${MOST_IMAGE_PIXELS} pixels`;
  throw call.error('ValueError', problem);
}

function readPictures(call: Call, world: Surroundings): Bitmap[] {
  const file = call.text('file');
  try {
    return world.readPictures(file);
  } catch (error) {
    throw call.error('TypeError', messageOf(error));
  }
}

function cutOut(call: Call, frame: Bitmap): ImageFrame {
  const [left, top, right, bottom] = ['cropLeft', 'cropTop', 'cropRight', 'cropBottom'].map(
    (side) => Math.max(call.integer(side), 0),
  );
  const [imageWidth, imageHeight] = [frame.width - left - right, frame.height - top - bottom];
  if (imageWidth < 1 || imageHeight < 1) {
    throw call.error('RuntimeError', `cropping leaves nothing of ${frame.width}×${frame.height}`);
  }
  const imageData = new Uint8Array(imageWidth * imageHeight * 3);
  for (let row = 0; row < imageHeight; row++) {
    const from = frame.offsetOf(left, top + row);
    imageData.set(frame.data.subarray(from, from + imageWidth * 3), row * imageWidth * 3);
  }
  if (call.integer('grayscale') !== 0) {
    for (let at = 0; at < imageData.length; at += 3) {
      // Qt's weights.
      const gray = (11 * imageData[at] + 16 * imageData[at + 1] + 5 * imageData[at + 2]) >> 5;
      imageData.fill(gray, at, at + 3);
    }
  }
  return { imageWidth, imageHeight, imageData };
}
