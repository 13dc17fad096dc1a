import { crc32, deflateSync } from 'node:zlib';
import type { Size } from '../lib/layout/layout';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const EIGHT_BIT_RGBA = Buffer.from([8, 6, 0, 0, 0]);
const ENDLESSLY = 0;

/** Encodes frames of R,G,B,A as an APNG. A frame that repeats the last only lengthens it. */
export function animatedPng(size: Size, frames: readonly Buffer[], fps: number): Buffer {
  const runs: { rgba: Buffer; length: number }[] = [];
  for (const rgba of frames) {
    const last = runs.at(-1);
    if (last?.rgba.equals(rgba)) last.length++;
    else runs.push({ rgba, length: 1 });
  }

  let sequence = 0;
  const chunks = runs.flatMap(({ rgba, length }, index) => {
    const delay = (length << 16) | fps;
    const control = words(sequence++, size.width, size.height, 0, 0, delay);
    const data = compress(rgba, size);
    return [
      chunk('fcTL', control, Buffer.alloc(2)),
      index === 0 ? chunk('IDAT', data) : chunk('fdAT', words(sequence++), data),
    ];
  });
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', words(size.width, size.height), EIGHT_BIT_RGBA),
    chunk('acTL', words(runs.length, ENDLESSLY)),
    ...chunks,
    chunk('IEND'),
  ]);
}

/** Most rows repeat the one above, which the filter "up" turns into zeros. */
function compress(rgba: Buffer, { width, height }: Size): Buffer {
  const [NONE, UP] = [0, 2];
  const row = (y: number): Buffer => rgba.subarray(y * width * 4, (y + 1) * width * 4);
  const rows = Array.from({ length: height }, (_, y) =>
    y > 0 && row(y).equals(row(y - 1))
      ? [Buffer.of(UP), Buffer.alloc(width * 4)]
      : [Buffer.of(NONE), row(y)],
  );
  return deflateSync(Buffer.concat(rows.flat()), { level: 9 });
}

function chunk(type: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([words(body.length - type.length), body, words(crc32(body))]);
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  values.forEach((value, index) => bytes.writeUInt32BE(value, index * 4));
  return bytes;
}
