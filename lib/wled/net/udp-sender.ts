import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';

type State =
  | { readonly kind: 'connecting'; readonly waiting: Buffer[] }
  | { readonly kind: 'open' }
  | { readonly kind: 'broken'; readonly error: Error }
  | { readonly kind: 'closed' };

/**
 * Datagrams to one address and port. The socket is connected: that spares a look-up and a turn of
 * the event loop for each packet, and lets ICMP errors through.
 */
export class UdpSender {
  private readonly socket: Socket;
  private state: State = { kind: 'connecting', waiting: [] };

  constructor(
    address: string,
    port: number,
    private readonly onError: (error: NodeJS.ErrnoException) => void,
  ) {
    this.socket = createSocket(isIPv6(address) ? 'udp6' : 'udp4');
    this.socket.on('error', (error) => this.fail(error));
    this.socket.on('connect', () => this.open());
    this.socket.on('listening', () => this.socket.setBroadcast(true));
    this.socket.connect(port, address);
  }

  /** The system takes no more for now, as when Wi-Fi stalls; further packets would pile up. */
  get clogged(): boolean {
    return this.state.kind === 'open' && this.socket.getSendQueueCount() > 0;
  }

  send(packet: Buffer): void {
    const { state } = this;
    if (state.kind === 'open') this.socket.send(packet);
    else if (state.kind === 'connecting') state.waiting.push(packet);
    else if (state.kind === 'broken') this.onError(state.error);
  }

  close(): void {
    if (this.state.kind !== 'closed') this.socket.close();
    this.state = { kind: 'closed' };
  }

  private open(): void {
    if (this.state.kind !== 'connecting') return;
    const { waiting } = this.state;
    this.state = { kind: 'open' };
    for (const packet of waiting) this.send(packet);
  }

  private fail(error: Error): void {
    if (this.state.kind === 'closed') return;
    if (this.state.kind === 'connecting') this.state = { kind: 'broken', error };
    this.onError(error);
  }
}
