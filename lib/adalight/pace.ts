import type { Pace } from '../output/link';
import type { Protocol } from './protocols';

/** Start bit, eight data bits, stop bit. */
const BITS_PER_BYTE = 10;
/** Nothing tells us when a byte has left. Were we faster than the wire, lag would grow for ever. */
const HEADROOM = 1.02;
/** Under the second after which a board greets again, so that a greeting means a restart. */
const KEEP_ALIVE = 800;

/** An Uno and its USB chip can only divide this rate. */
const UNO_FASTEST_BAUD = 2_000_000;
/** A rate that an Uno misses by more than this works only with other boards. */
const BAUD_TOLERANCE = 0.04;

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
  /** Up to this many LEDs, it can hold the next frame until the strip is free. */
  readonly queuesUpTo?: number;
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

/** In milliseconds. An Uno runs at 222222 baud when asked for 230400, and the host cannot tell. */
export function wireTime(byteCount: number, baudRate: number): number {
  const onUno = UNO_FASTEST_BAUD / Math.round(UNO_FASTEST_BAUD / baudRate);
  const slowest = onUno > baudRate * (1 - BAUD_TOLERANCE) ? Math.min(onUno, baudRate) : baudRate;
  return (byteCount * BITS_PER_BYTE * 1000) / slowest;
}

/** For how long after a frame's last byte the board hears nothing. */
export function deafTime(show: ShowTime, ledCount: number): number {
  return show.keepsListening ? 0 : show.perFrame + show.perLed * ledCount + USB_JITTER;
}

export function paceOf(onWire: number, show: ShowTime, ledCount: number): Pace {
  if (!show.keepsListening) {
    const interval = onWire * HEADROOM + deafTime(show, ledCount);
    return { interval, slack: 0, keepAlive: KEEP_ALIVE };
  }
  const showing = show.perFrame + show.perLed * ledCount;
  const interval = Math.max(onWire, showing) * HEADROOM;
  // An early frame must be able to wait, for the wire or in the board.
  const canWait = onWire >= showing || ledCount <= (show.queuesUpTo ?? 0);
  return { interval, slack: canWait ? interval / 3 : interval - showing, keepAlive: KEEP_ALIVE };
}
