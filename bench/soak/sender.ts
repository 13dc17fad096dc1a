import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { ownLoopbackAddress } from '../../sim/wled/virtual-wled';
import { Dice } from './dice';

export const STREAM_LEDS = 300;
const FRAME_INTERVAL = 1000 / 60;
/** A strip that is further behind than this shows the wrong picture. */
const REMEMBERED_FRAMES = 300;
/** DRGB, with a timeout of one second. */
const HEADER = Buffer.of(2, 1);

/** Streams random frames to wled-udp-in, as Hyperion would. */
export class Sender {
  readonly target = { bind: ownLoopbackAddress(), port: 21324 };
  readonly recent: Buffer[] = [];
  isSilent = false;
  private readonly dice = new Dice('frames');
  private readonly socket = createSocket('udp4');
  private ticker: NodeJS.Timeout | undefined;

  async start(): Promise<void> {
    await once(this.socket.bind(0, this.target.bind), 'listening');
    this.ticker = setInterval(() => this.sendFrame(), FRAME_INTERVAL);
  }

  send(datagram: Buffer): void {
    this.socket.send(datagram, this.target.port, this.target.bind);
  }

  close(): void {
    clearInterval(this.ticker);
    this.socket.close();
  }

  private sendFrame(): void {
    if (this.isSilent) return;
    const frame = this.dice.bytes(STREAM_LEDS * 3);
    if (this.recent.push(frame) > REMEMBERED_FRAMES) this.recent.shift();
    this.send(Buffer.concat([HEADER, frame]));
  }
}
