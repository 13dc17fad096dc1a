import type { Pace } from '../output/link';
import type { Protocol } from './protocols';

/** Start bit, eight data bits, stop bit. */
const BITS_PER_BYTE = 10;
/** Nothing tells us when a byte has left. Were we faster than the wire, lag would grow for ever. */
const HEADROOM = 1.02;
/** Under the second after which a board greets again, so that a greeting means a restart. */
const KEEP_ALIVE = 800;

const WS2812_LED_TIME = 0.03;
const SK6812_RGBW_LED_TIME = 0.04;
const APA102_LED_TIME = 0.004;
const LATCH_TIME = 0.3;
/** USB hands bytes over once a millisecond, which can shorten a gap by that much. */
const USB_JITTER = 1;

/** How long a board takes to put a frame on its strip, in milliseconds. */
export interface ShowTime {
  readonly perFrame: number;
  readonly perLed: number;
  /** Whether it hears the next frame meanwhile. */
  readonly keepsListening: boolean;
}

/** The slowest that other people's firmware is likely to be, by the protocol that it speaks. */
export const FOREIGN_SHOW_TIME: Record<Protocol, ShowTime> = {
  ada: { perFrame: LATCH_TIME, perLed: WS2812_LED_TIME, keepsListening: false },
  tpm2: { perFrame: LATCH_TIME, perLed: WS2812_LED_TIME, keepsListening: false },
  lbapa: { perFrame: 0, perLed: APA102_LED_TIME, keepsListening: false },
  awa: { perFrame: LATCH_TIME, perLed: SK6812_RGBW_LED_TIME, keepsListening: true },
};

/** For the dialog, which has no board to ask: an Uno with WS2812. */
export const TYPICAL_GLOWLINE_SHOW_TIME: ShowTime = {
  perFrame: 0.35,
  perLed: 0.038,
  keepsListening: true,
};

/** In milliseconds. */
export function wireTime(byteCount: number, baudRate: number): number {
  return (byteCount * BITS_PER_BYTE * 1000) / baudRate;
}

export function paceOf(onWire: number, show: ShowTime, ledCount: number): Pace {
  const showing = show.perFrame + show.perLed * ledCount;
  if (!show.keepsListening) {
    return { interval: onWire * HEADROOM + showing + USB_JITTER, slack: 0, keepAlive: KEEP_ALIVE };
  }
  const interval = Math.max(onWire, showing) * HEADROOM;
  // An early frame only waits for the wire, but must not reach a board that is still showing.
  const slack = onWire >= showing ? interval / 4 : interval - showing;
  return { interval, slack, keepAlive: KEEP_ALIVE };
}
