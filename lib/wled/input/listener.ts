import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { Alarm } from '../../base/alarm';
import type { Clock } from '../../base/clock';
import type { Log, Status } from '../../base/status';

/** Where a datagram or a connection came from. */
export interface Sender {
  readonly address: string;
  readonly port: number;
}

export interface PortEvents {
  onListening(): void;
  onError(error: NodeJS.ErrnoException): void;
}

/** A UDP socket or a web server. */
export interface OpenPort {
  close(done: () => void): void;
}

export interface ListenerOptions {
  /** For the user, such as "port 4048". */
  readonly label: string;
  readonly bind: string;
  readonly clock: Clock;
  readonly log: Log;
  open(events: PortEvents): OpenPort;
  onStatusChange(): void;
}

const RETRY = 2000;
/** Room for a few of the longest frames while Node-RED is busy. The system may grant less. */
const RECEIVE_BUFFER = 1 << 20;
const MAPPED_IPV4 = /^::ffff:(?=\d+\.)/;

/** A port that is tried until it is ours: it may be taken, or its address not be up yet. */
export class Listener {
  /** Undefined while it listens. */
  trouble: Status | undefined = { level: 'waiting', text: 'opening the port' };
  private port: OpenPort | undefined;
  private readonly retry: Alarm;

  constructor(private readonly options: ListenerOptions) {
    this.retry = new Alarm(options.clock, () => this.open());
    this.open();
  }

  /** Resolves when the port is free for the next deploy. */
  close(): Promise<void> {
    const { port } = this;
    this.port = undefined;
    this.retry.clear();
    return new Promise((resolve) => (port ? port.close(() => resolve()) : resolve()));
  }

  private open(): void {
    const port = this.options.open({
      onListening: (): void => {
        this.trouble = undefined;
        this.options.onStatusChange();
      },
      onError: (error): void => {
        if (this.port === port) this.fail(error);
      },
    });
    this.port = port;
  }

  private fail(error: NodeJS.ErrnoException): void {
    const { bind, label, log } = this.options;
    const reasons: Record<string, string | undefined> = {
      EADDRINUSE: `${label} is in use`,
      EACCES: `${label} is not allowed`,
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

export function openUdp(
  bind: string,
  port: number,
  events: PortEvents,
  onDatagram: (datagram: Buffer, sender: Sender) => void,
): OpenPort {
  const socket = createSocket(isIPv6(bind) ? 'udp6' : 'udp4');
  socket.on('error', (error) => events.onError(error));
  socket.on('message', (datagram, from) =>
    onDatagram(datagram, { address: plainAddress(from.address), port: from.port }),
  );
  return socket.bind(port, bind, () => {
    enlargeBuffer(socket);
    events.onListening();
  });
}

/** A socket that takes IPv6 too gives IPv4 addresses a prefix. */
export function plainAddress(address: string): string {
  return address.replace(MAPPED_IPV4, '');
}

function enlargeBuffer(socket: Socket): void {
  try {
    socket.setRecvBufferSize(RECEIVE_BUFFER);
  } catch {
    // Some systems refuse in place of granting less; their own size will do.
  }
}
