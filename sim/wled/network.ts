import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { HttpRequest } from './json-api';

export interface Listener {
  readonly port: number;
  close(): Promise<void>;
}

/** Room for several of the longest frames, should the process be kept waiting. */
const RECEIVE_BUFFER = 1 << 20;

export async function listenUdp(
  host: string,
  port: number,
  receive: (datagram: Buffer, sender: string) => void,
): Promise<Listener> {
  const type = isIPv6(host) ? 'udp6' : 'udp4';
  const socket = createSocket({ type, recvBufferSize: RECEIVE_BUFFER });
  const close = (): Promise<void> => new Promise((resolve) => socket.close(resolve));
  socket.on('message', (datagram, sender) => receive(datagram, sender.address));
  try {
    await once(socket.bind(port, host), 'listening');
  } catch (error) {
    await close();
    throw error;
  }
  return { port: socket.address().port, close };
}

export async function listenHttp(
  host: string,
  port: number,
  serve: (request: HttpRequest, response: ServerResponse) => void,
): Promise<Listener> {
  const server = createServer((request, response) => {
    const { method = 'GET', url: path = '/' } = request;
    let body = '';
    request.on('data', (chunk) => (body += String(chunk)));
    request.on('end', () => serve({ method, path, body }, response));
  });
  await once(server.listen(port, host), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
