import { randomUUID } from 'node:crypto';
import type { Clock } from '../base/clock';
import type { StripShape } from '../output/link';
import { encodeDdp } from './encode/ddp';
import { encodeArtNet, encodeE131 } from './encode/dmx';
import { encodeDnrgb, encodeDnrgbw, encodeDrgb, encodeDrgbw, encodeWarls } from './encode/realtime';
import { encodeTpm2Net } from './encode/tpm2net';
import type { Plan } from './plan';

/** How long a lost packet of changes may leave an LED wrong, in milliseconds. */
const FULL_FRAME_INTERVAL = 1000;

/** Turns a stream of frames into datagrams. It holds what the pure encoders cannot: their past. */
export class FrameEncoder {
  private readonly senderId = Buffer.from(randomUUID().replaceAll('-', ''), 'hex');
  private frameNumber = 0;
  private shown: { pixels: Uint8Array; fullAt: number } | undefined;

  constructor(private readonly clock: Clock) {}

  encode(frame: Uint8Array, shape: StripShape, plan: Plan, dimmer: number): Buffer[] {
    const channels = plan.fixedChannels ?? shape.channels;
    const pixels = channels > shape.channels ? withEmptyWhite(frame) : frame;
    const { timeout, changesOnly } = plan.settings;
    switch (plan.routeFor(shape).protocol) {
      case 'warls':
        return [changesOnly ? this.changes(pixels, timeout) : encodeWarls(pixels, timeout)];
      case 'drgb':
        return [encodeDrgb(pixels, timeout)];
      case 'drgbw':
        return [encodeDrgbw(pixels, timeout)];
      case 'dnrgb':
        return encodeDnrgb(pixels, timeout);
      case 'dnrgbw':
        return encodeDnrgbw(pixels, timeout);
      case 'raw':
        return [Buffer.from(pixels)];
      case 'tpm2net':
        return encodeTpm2Net(pixels);
      case 'ddp':
        // Unnumbered: WLED remembers the last number for ever, and may take ours for late ones.
        return encodeDdp(pixels, channels, null);
      case 'e131':
        return encodeE131(
          pixels,
          plan.dmxPatch(channels, dimmer),
          this.senderId,
          this.frameNumber++,
        );
      case 'artnet':
        return encodeArtNet(pixels, plan.dmxPatch(channels, dimmer), this.frameNumber++);
    }
  }

  /** The device has lost its picture, so the next frame must be whole. */
  forget(): void {
    this.shown = undefined;
  }

  private changes(pixels: Uint8Array, timeout: number): Buffer {
    const now = this.clock.now();
    const base =
      this.shown && now - this.shown.fullAt < FULL_FRAME_INTERVAL ? this.shown : undefined;
    this.shown = { pixels: new Uint8Array(pixels), fullAt: base?.fullAt ?? now };
    return encodeWarls(pixels, timeout, base?.pixels);
  }
}

function withEmptyWhite(rgb: Uint8Array): Uint8Array {
  const rgbw = new Uint8Array((rgb.length / 3) * 4);
  for (let at = 0; at < rgb.length; at++) rgbw[at + Math.floor(at / 3)] = rgb[at];
  return rgbw;
}
