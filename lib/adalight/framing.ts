import { InputError } from '../base/errors';
import { encodeAda, encodeAwa, encodeLbapa, encodeTpm2 } from './encoders';
import {
  CALIBRATION_LENGTH,
  type Protocol,
  PROTOCOL_FACTS,
  type WhiteCalibration,
} from './protocols';

/** How pixels go on the wire to one board. */
export interface Framing {
  readonly protocol: Protocol;
  /** Only AWA carries it. */
  readonly calibration?: WhiteCalibration;
}

export function encodeFrame({ protocol, calibration }: Framing, pixels: Uint8Array): Buffer {
  switch (protocol) {
    case 'ada':
      return encodeAda(pixels);
    case 'awa':
      return encodeAwa(pixels, calibration);
    case 'lbapa':
      return encodeLbapa(pixels);
    case 'tpm2':
      return encodeTpm2(Buffer.concat([pixels], 3 * tpm2LedCount(pixels.length / 3)));
  }
}

export function frameLength({ protocol, calibration }: Framing, ledCount: number): number {
  const sentCount = protocol === 'tpm2' ? tpm2LedCount(ledCount) : ledCount;
  const extra = protocol === 'awa' && calibration ? CALIBRATION_LENGTH : 0;
  return PROTOCOL_FACTS[protocol].frameLength(sentCount) + extra;
}

export function checkLedCount(protocol: Protocol, ledCount: number): void {
  const { title, mostLeds } = PROTOCOL_FACTS[protocol];
  if (ledCount <= mostLeds) return;
  throw new InputError(
    `The strip has ${ledCount} LEDs, but ${title} carries ${mostLeds} at most. Ada and AWA fit.`,
  );
}

/**
 * WLED divides each byte of TPM2's length by three on its own. At some lengths it so loses the last
 * LED, and reads that colour as commands. There we add a black LED for it to lose.
 */
function tpm2LedCount(ledCount: number): number {
  return ((3 * ledCount) & 0xff) % 3 === 0 ? ledCount : ledCount + 1;
}
