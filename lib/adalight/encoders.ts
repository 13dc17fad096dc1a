import { InputError } from '../base/errors';
import {
  CALIBRATION_LENGTH,
  type Protocol,
  PROTOCOL_FACTS,
  type WhiteCalibration,
} from './protocols';

const HEADER_LENGTH = 6;
const CHECKSUM_LENGTH = 3;

/**
 * | `Ada` | LEDs − 1 (2) | their XOR with 0x55 | R, G, B per LED |
 */
export function encodeAda(pixels: Uint8Array): Buffer {
  const frame = allocate('ada', pixels);
  writeHeader(frame, 'Ada', pixels.length / 3 - 1);
  frame.set(pixels, HEADER_LENGTH);
  return frame;
}

/**
 * | `Awa` | LEDs − 1 (2) | their XOR with 0x55 | R, G, B per LED |                | checksum (3) |
 * | `AwA` | the same                                             | limit, R, G, B | checksum (3) |
 */
export function encodeAwa(pixels: Uint8Array, calibration?: WhiteCalibration): Buffer {
  const frame = allocate('awa', pixels, calibration ? CALIBRATION_LENGTH : 0);
  writeHeader(frame, calibration ? 'AwA' : 'Awa', pixels.length / 3 - 1);
  frame.set(pixels, HEADER_LENGTH);
  if (calibration) {
    const { limit, red, green, blue } = calibration;
    frame.set([limit, red, green, blue], HEADER_LENGTH + pixels.length);
  }
  writeAwaChecksum(frame);
  return frame;
}

/**
 * | `Aw2` | LEDs − 1 (2) | their XOR with 0x55 | R, G, B per LED, 2 bytes each | checksum (3) |
 *
 * Only for a Glowline board that offers it.
 */
export function encodeLevels(levels: Uint16Array): Buffer {
  const frame = Buffer.allocUnsafe(levelsFrameLength(levels.length / 3));
  writeHeader(frame, 'Aw2', levels.length / 3 - 1);
  for (let from = 0, to = HEADER_LENGTH; from < levels.length; from++, to += 2) {
    frame[to] = levels[from] >> 8;
    frame[to + 1] = levels[from];
  }
  writeAwaChecksum(frame);
  return frame;
}

export function levelsFrameLength(ledCount: number): number {
  return HEADER_LENGTH + 6 * ledCount + CHECKSUM_LENGTH;
}

/**
 * | `Ada` | LEDs (2) | their XOR with 0x55 | 4 zeros | 0xFF, R, G, B per LED | 4 or more zeros |
 *
 * The board hands all that follows the header to an APA102 strip as it is.
 */
export function encodeLbapa(pixels: Uint8Array): Buffer {
  const frame = allocate('lbapa', pixels).fill(0);
  writeHeader(frame, 'Ada', pixels.length / 3);
  for (let from = 0, to = HEADER_LENGTH + 4; from < pixels.length; from += 3, to += 4) {
    frame[to] = 0xff;
    frame[to + 1] = pixels[from];
    frame[to + 2] = pixels[from + 1];
    frame[to + 3] = pixels[from + 2];
  }
  return frame;
}

/**
 * | 0xC9 0xDA | bytes of colour (2) | R, G, B per LED | 0x36 |
 */
export function encodeTpm2(pixels: Uint8Array): Buffer {
  const frame = allocate('tpm2', pixels);
  frame.writeUInt16BE(0xc9da, 0);
  frame.writeUInt16BE(pixels.length, 2);
  frame.set(pixels, 4);
  frame[frame.length - 1] = 0x36;
  return frame;
}

function allocate(protocol: Protocol, pixels: Uint8Array, extraLength = 0): Buffer {
  const facts = PROTOCOL_FACTS[protocol];
  const ledCount = pixels.length / 3;
  if (!Number.isInteger(ledCount) || ledCount < 1 || ledCount > facts.mostLeds) {
    throw new InputError(
      `The frame has ${pixels.length} bytes, but ${facts.title} takes 3 for each of ` +
        `1 to ${facts.mostLeds} LEDs.`,
    );
  }
  return Buffer.allocUnsafe(facts.frameLength(ledCount) + extraLength);
}

function writeHeader(frame: Buffer, letters: string, count: number): void {
  frame.write(letters, 'latin1');
  frame.writeUInt16BE(count, 3);
  frame[5] = frame[3] ^ frame[4] ^ 0x55;
}

function writeAwaChecksum(frame: Buffer): void {
  const end = frame.length - CHECKSUM_LENGTH;
  // Even the longest frame keeps these sums exact, so one modulo at the end is enough.
  let sum = 0;
  let sumOfSums = 0;
  let indexedSum = 0;
  for (let at = HEADER_LENGTH; at < end; at++) {
    sum += frame[at];
    sumOfSums += sum;
    indexedSum += frame[at] ^ ((at - HEADER_LENGTH) & 0xff);
  }
  frame[end] = sum % 255;
  frame[end + 1] = sumOfSums % 255;
  // The last byte must not look like the `A` that begins a frame.
  frame[end + 2] = indexedSum % 255 === 0x41 ? 0xaa : indexedSum % 255;
}
