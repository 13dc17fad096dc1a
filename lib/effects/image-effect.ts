import { InputError } from '../base/errors';
import { Fields } from '../base/fields';
import { describe } from '../base/values';
import { isBytes } from '../color/json-text';
import { frameOf } from '../frame/frame';
import { decodePayload } from '../frame/payload';
import { ImageMapper } from '../layout/image-mapper';
import type { Layout, Size } from '../layout/layout';
import { overBlack } from './drawing/pixels';
import { stillPreset, type Preset } from './running-effect';

/** The mapper's sums hold no more than this squared. */
const SIDE = { min: 1, max: 4096, whole: true };

/** Video comes as many images of one size. */
const newestMapper = new WeakMap<Layout, ImageMapper>();

/** Checks `{width, height, data}` from a message, and gives it as an effect that stands still. */
export function imagePreset(fields: Fields): Preset {
  const [width, height] = ['width', 'height'].map((name) => fields.number(name, SIDE));
  if (width === undefined || height === undefined) {
    throw new InputError('An image needs all of width, height and data.');
  }
  const bytes = bytesOf(fields.raw('data'), { width, height });
  const rgb = bytes.length === width * height * 3 ? bytes : overBlack(bytes);
  return stillPreset('image', ({ layout }) => {
    const known = newestMapper.get(layout);
    const mapper = known?.fits({ width, height }) ? known : new ImageMapper(layout, width, height);
    newestMapper.set(layout, mapper);
    return frameOf(mapper.map(rgb));
  });
}

function bytesOf(given: unknown, { width, height }: Size): Uint8Array {
  const data = typeof given === 'string' ? given : decodePayload(given, {});
  const isList = Array.isArray(data) || (ArrayBuffer.isView(data) && 'length' in data);
  const list = data as ArrayLike<unknown>;
  const [rgb, rgba] = [width * height * 3, width * height * 4];
  if (!isList || (list.length !== rgb && list.length !== rgba)) {
    const found = isList ? `has ${list.length} values` : `is ${describe(data)}`;
    throw new InputError(
      `The image's data ${found}, but ${width} × ${height} needs a Buffer or list of ${rgb} (RGB) or ${rgba} (RGBA).`,
    );
  }
  if (isBytes(data)) return data;
  const bytes = new Uint8Array(list.length);
  for (let index = 0; index < bytes.length; index++) {
    const value = list[index];
    if (typeof value !== 'number' || !(value >= 0 && value <= 255)) {
      throw new InputError(
        `Item ${index} of the image is ${describe(value)}, but must be from 0 to 255.`,
      );
    }
    bytes[index] = value + 0.5;
  }
  return bytes;
}
