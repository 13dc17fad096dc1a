import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { ownLoopbackAddress } from '../../sim/wled/virtual-wled';
import { Dice } from './dice';

export const STREAM_LEDS = 300;
const FRAME_INTERVAL = 1000 / 60;
/** A strip that is further behind than this shows the wrong picture. */
const REMEMBERED_FRAMES = 300;
const LONGEST_REQUEST = 5000;
/** DRGB, with a timeout of one second. */
const HEADER = Buffer.of(2, 1);

/** Streams random frames to wled-udp-in and calls its web server, as Hyperion would. */
export class Sender {
  readonly target = { bind: ownLoopbackAddress(), port: 21324, httpPort: 0 };
  readonly recent: Buffer[] = [];
  isSilent = false;
  private readonly dice = new Dice('frames');
  private readonly socket = createSocket('udp4');
  private ticker: NodeJS.Timeout | undefined;

  async start(): Promise<void> {
    await once(this.socket.bind(0, this.target.bind), 'listening');
    const probe = createServer();
    await once(probe.listen(0, this.target.bind), 'listening');
    this.target.httpPort = (probe.address() as AddressInfo).port;
    probe.close();
    this.ticker = setInterval(() => this.sendFrame(), FRAME_INTERVAL);
  }

  send(datagram: Buffer): void {
    this.socket.send(datagram, this.target.port, this.target.bind);
  }

  /** From the address that the frames come from. */
  connect(): Socket {
    const { bind, httpPort } = this.target;
    return connect({ host: bind, localAddress: bind, port: httpPort }).on('error', () => undefined);
  }

  /** Undefined if the web server does not answer. */
  async ask(path: string, command?: object): Promise<string | undefined> {
    const method = command ? 'PUT' : 'GET';
    const signal = AbortSignal.timeout(LONGEST_REQUEST);
    const asking = request({ path, method, signal, createConnection: () => this.connect() });
    asking.on('error', () => undefined).end(JSON.stringify(command));
    return once(asking, 'response')
      .then(([response]) => text(response as IncomingMessage))
      .catch(() => undefined);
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
