import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import { messageOf } from '../../base/errors';
import type { Log, Status } from '../../base/status';

export interface ListenerOptions {
  readonly bind: string;
  readonly port: number;
  readonly clock: Clock;
  readonly log: Log;
  onDatagram(datagram: Buffer, sender: string): void;
  onStatusChange(): void;
}

const RETRY = 2000;
/** Room for a few of the longest frames while Node-RED is busy. The system may grant less. */
const RECEIVE_BUFFER = 1 << 20;
const MAPPED_IPV4 = /^::ffff:(?=\d+\.)/;

/** A UDP port that is tried until it is ours: it may be taken, or its address not be up yet. */
export class Listener {
  /** Undefined while it listens. */
  trouble: Status | undefined = { level: 'waiting', text: 'opening the port' };
  private socket: Socket | undefined;
  private readonly retry: Alarm;

  constructor(private readonly options: ListenerOptions) {
    this.retry = new Alarm(options.clock, () => this.open());
    this.open();
  }

  /** Resolves when the port is free for the next deploy. */
  close(): Promise<void> {
    const { socket } = this;
    this.socket = undefined;
    this.retry.clear();
    return new Promise((resolve) => (socket ? socket.close(resolve) : resolve()));
  }

  private open(): void {
    const { bind, port, log } = this.options;
    const socket = createSocket(isIPv6(bind) ? 'udp6' : 'udp4');
    this.socket = socket;
    socket.on('error', (error) => {
      if (this.socket === socket) this.fail(error);
    });
    socket.on('message', (datagram, { address }) => {
      try {
        this.options.onDatagram(datagram, address.replace(MAPPED_IPV4, ''));
      } catch (error) {
        log.error(messageOf(error));
      }
    });
    socket.bind(port, bind, () => {
      enlargeBuffer(socket);
      this.trouble = undefined;
      this.options.onStatusChange();
    });
  }

  private fail(error: NodeJS.ErrnoException): void {
    const { bind, port, log } = this.options;
    const reasons: Record<string, string | undefined> = {
      EADDRINUSE: `port ${port} is in use`,
      EACCES: `port ${port} is not allowed`,
      EADDRNOTAVAIL: `${bind} is not an address of this computer`,
    };
    const text = reasons[error.code ?? ''] ?? error.message;
    if (text !== this.trouble?.text)
      log.error(`Cannot listen: ${text}. It is tried again until it works.`);
    this.trouble = { level: 'error', text };
    void this.close();
    this.retry.setAfter(RETRY);
    this.options.onStatusChange();
  }
}

function enlargeBuffer(socket: Socket): void {
  try {
    socket.setRecvBufferSize(RECEIVE_BUFFER);
  } catch {
    // Some systems refuse in place of granting less; their own size will do.
  }
}
