import { randomUUID } from 'node:crypto';
import type { Clock } from '../base/clock';
import type { Channels } from '../frame/frame';
import { encodeDdp } from './encode/ddp';
import { encodeArtNet, encodeE131 } from './encode/dmx';
import { encodeDnrgb, encodeDnrgbw, encodeDrgb, encodeDrgbw, encodeWarls } from './encode/realtime';
import { encodeTpm2Net } from './encode/tpm2net';
import type { Plan } from './plan';
import type { Protocol } from './protocols';

/** How long a lost packet of changes may leave an LED wrong, in milliseconds. */
const FULL_FRAME_INTERVAL = 1000;

/** Turns a stream of frames into datagrams. It holds what the pure encoders cannot: their past. */
export class FrameEncoder {
  private readonly senderId = Buffer.from(randomUUID().replaceAll('-', ''), 'hex');
  private frameNumber = 0;
  private shown: { pixels: Uint8Array; fullAt: number } | undefined;

  constructor(private readonly clock: Clock) {}

  encode(protocol: Protocol, pixels: Uint8Array, channels: Channels, plan: Plan): Buffer[] {
    const { timeout, changesOnly } = plan.settings;
    switch (protocol) {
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
        return encodeDdp(pixels, channels, this.frameNumber++);
      case 'e131':
        return encodeE131(pixels, plan.dmxPatch(channels), this.senderId, this.frameNumber++);
      case 'artnet':
        return encodeArtNet(pixels, plan.dmxPatch(channels), this.frameNumber++);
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
