import { MAX_LEDS } from '../frame/frame';

export const PROTOCOLS = ['ada', 'awa', 'lbapa', 'tpm2'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** How an RGBW board derives white from an AWA frame. Each is 0 to 255. */
export interface WhiteCalibration {
  readonly limit: number;
  readonly red: number;
  readonly green: number;
  readonly blue: number;
}

interface ProtocolFacts {
  readonly title: string;
  readonly mostLeds: number;
  /** Bytes on the wire, without calibration. */
  frameLength(ledCount: number): number;
}

export const PROTOCOL_FACTS: Record<Protocol, ProtocolFacts> = {
  ada: { title: 'Ada', mostLeds: MAX_LEDS, frameLength: (leds) => 6 + 3 * leds },
  awa: { title: 'AWA', mostLeds: MAX_LEDS, frameLength: (leds) => 9 + 3 * leds },
  lbapa: {
    title: 'LBAPA',
    mostLeds: 0xffff,
    frameLength: (leds) => 10 + 4 * leds + Math.max(4, Math.ceil(leds / 16)),
  },
  tpm2: { title: 'TPM2', mostLeds: 0xffff / 3, frameLength: (leds) => 5 + 3 * leds },
};

export const CALIBRATION_LENGTH = 4;
