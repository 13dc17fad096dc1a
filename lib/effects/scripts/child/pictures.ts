import { GifReader } from 'omggif';
import { PNG } from 'pngjs';
import { messageOf } from '../../../base/errors';
import { describe } from '../../../base/values';
import { overBlack } from '../../drawing/pixels';
import { MOST_IMAGE_PIXELS } from '../../hyperion/api';
import { Bitmap } from '../../hyperion/bitmap';
import { fileNameIn, readBytes } from '../files';

const MOST_FILE_BYTES = 16 * 2 ** 20;
/** Of all frames together: a small file can unpack to gigabytes. */
const MOST_TOTAL_PIXELS = 4 * MOST_IMAGE_PIXELS;
/** What a GIF frame asks to be done with its rectangle afterwards. */
const CLEAR = 2;
const RESTORE = 3;

/** The frames of a GIF or PNG file in the effects folder. Whatever is transparent is black. */
export function readPictures(folder: string, reference: string): Bitmap[] {
  if (/^(?!file:)\w+:\/\//i.test(reference)) {
    throw new Error(`${describe(reference)} is a URL. Save the picture in ${folder} instead.`);
  }
  const name = fileNameIn(reference);
  const bytes = readBytes(folder, name, MOST_FILE_BYTES);
  try {
    if (bytes.toString('latin1', 0, 3) === 'GIF') return decodeGif(bytes);
    if (bytes.toString('latin1', 1, 4) === 'PNG') return [decodePng(bytes)];
    throw new Error('it is neither a GIF nor a PNG');
  } catch (error) {
    throw new Error(`${name} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}

function decodePng(bytes: Buffer): Bitmap {
  checkSize(bytes.readUInt32BE(16), bytes.readUInt32BE(20), 1);
  const { width, height, data } = PNG.sync.read(bytes);
  return bitmapOf(width, height, data);
}

function decodeGif(bytes: Buffer): Bitmap[] {
  const reader = new GifReader(bytes);
  const { width, height } = reader;
  checkSize(width, height, reader.numFrames());
  let screen = new Uint8Array(width * height * 4);
  return Array.from({ length: reader.numFrames() }, (_, index) => {
    const patch = reader.frameInfo(index);
    checkSize(patch.width, patch.height, 1);
    const before = patch.disposal === RESTORE ? screen.slice() : screen;
    reader.decodeAndBlitFrameRGBA(index, screen);
    const frame = bitmapOf(width, height, screen);
    screen = before;
    for (let row = patch.y; patch.disposal === CLEAR && row < patch.y + patch.height; row++) {
      const start = (row * width + patch.x) * 4;
      screen.fill(0, start, start + patch.width * 4);
    }
    return frame;
  });
}

function checkSize(width: number, height: number, frames: number): void {
  if (width * height <= MOST_IMAGE_PIXELS && width * height * frames <= MOST_TOTAL_PIXELS) return;
  throw new Error(
    `it has ${frames} frame(s) of ${width}×${height}, but the limit is ` +
      `${MOST_IMAGE_PIXELS} pixels a frame and ${MOST_TOTAL_PIXELS} in all`,
  );
}

function bitmapOf(width: number, height: number, rgba: Uint8Array): Bitmap {
  const bitmap = new Bitmap(width, height);
  bitmap.data.set(overBlack(rgba));
  return bitmap;
}
