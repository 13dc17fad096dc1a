/** Node's own pool holds only a few frames, and every new pool is work for the garbage collector. */
const POOL_SIZE = 128 * 1024;
const LARGEST_POOLED = POOL_SIZE / 8;

let pool = Buffer.alloc(0);
let used = 0;

/** As `Buffer.allocUnsafe`, for what is made many times a second. It starts at an even address. */
export function allocateBytes(length: number): Buffer {
  if (length > LARGEST_POOLED) return Buffer.allocUnsafeSlow(length);
  if (used + length > pool.length) [pool, used] = [Buffer.allocUnsafeSlow(POOL_SIZE), 0];
  const bytes = pool.subarray(used, used + length);
  used += length + (length % 2);
  return bytes;
}

/** The same for 16-bit values. */
export function allocateLevels(length: number): Uint16Array {
  const { buffer, byteOffset } = allocateBytes(2 * length);
  return new Uint16Array(buffer, byteOffset, length);
}
