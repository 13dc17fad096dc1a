import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Clock } from '../../base/clock';
import { messageOf } from '../../base/errors';
import type { Log } from '../../base/status';
import { isRecord } from '../../base/values';
import { type OpenPort, plainAddress, type PortEvents } from './listener';

/** What a WLED tells of itself. */
export interface Identity {
  readonly name: string;
  /** 12 hex digits. */
  readonly mac: string;
  readonly udpPort: number;
  readonly ledCount: number;
  readonly isLive: boolean;
}

export interface JsonServerOptions {
  readonly bind: string;
  readonly port: number;
  readonly clock: Clock;
  readonly log: Log;
  admits(address: string): boolean;
  identity(): Identity;
  onLive(live: boolean, address: string): void;
}

type Reply = [status: number, body: object];

const MOST_CONNECTIONS = 32;
const LONGEST_HEADER = 8 * 1024;
const LONGEST_BODY = 16 * 1024;
/** From connecting to the end of the reply, in milliseconds. Each connection serves one request. */
const LONGEST_CONNECTION = 5000;

/** Power and brightness belong to the flow, so these never change. */
const STATE = { on: true, bri: 255 };
/** WLED's error codes. */
const BAD_JSON = { error: 9 };
const NOT_IMPLEMENTED = { error: 4 };

/** As much of WLED's JSON API as Hyperion, HyperHDR and LedFx ask for. */
export function openJsonServer(options: JsonServerOptions, events: PortEvents): OpenPort {
  const connections = new Set<Socket>();
  const server = createServer({ maxHeaderSize: LONGEST_HEADER }, (request, response) =>
    serve(request, response, options),
  );
  server.on('connection', (socket) => {
    if (!socket.remoteAddress || !options.admits(plainAddress(socket.remoteAddress))) {
      socket.destroy();
      return;
    }
    // The oldest makes room, so that idle connections cannot lock a program out.
    if (connections.size >= MOST_CONNECTIONS) {
      const [oldest] = connections;
      connections.delete(oldest.destroy());
    }
    connections.add(socket);
    const deadline = options.clock.after(LONGEST_CONNECTION, () => socket.destroy());
    socket.on('close', () => {
      deadline.cancel();
      connections.delete(socket);
    });
  });
  server.on('error', (error) => events.onError(error));
  const opened = new Promise((resolve) => server.once('listening', resolve).once('error', resolve));
  server.listen(options.port, options.bind, () => events.onListening());
  return {
    close(done): void {
      // Closed before it has opened, a server would open all the same.
      void opened.then(() => {
        server.close(done);
        for (const socket of connections) socket.destroy();
      });
    },
  };
}

function serve(
  request: IncomingMessage,
  response: ServerResponse,
  options: JsonServerOptions,
): void {
  const send = ([status, body]: Reply): void => {
    response.statusCode = status;
    response.setHeader('content-type', 'application/json').setHeader('connection', 'close');
    response.end(JSON.stringify(body));
  };
  if (Number(request.headers['content-length']) > LONGEST_BODY) {
    send([413, BAD_JSON]);
    return;
  }
  const chunks: Buffer[] = [];
  let length = 0;
  request.on('data', (chunk: Buffer) => {
    length += chunk.length;
    if (length <= LONGEST_BODY) chunks.push(chunk);
    else if (!response.writableEnded) send([413, BAD_JSON]);
  });
  request.on('end', () => {
    try {
      if (length <= LONGEST_BODY) send(replyTo(request, Buffer.concat(chunks).toString(), options));
    } catch (error) {
      options.log.error(messageOf(error));
      response.destroy();
    }
  });
}

function replyTo(request: IncomingMessage, body: string, options: JsonServerOptions): Reply {
  const { method, url = '', socket } = request;
  const path = url.split('?')[0].replace(/\/$/, '');
  if ((method === 'PUT' || method === 'POST') && ['/json', '/json/state'].includes(path)) {
    const command = objectIn(body);
    if (!command) return [400, BAD_JSON];
    if (typeof command.live === 'boolean') {
      options.onLive(command.live, plainAddress(socket.remoteAddress ?? ''));
    }
    return [200, command.v === true ? STATE : { success: true }];
  }
  const info = (): object => infoOf(options.identity(), plainAddress(socket.localAddress ?? ''));
  switch (method === 'GET' && path) {
    case '/json':
    case '/json/si':
      return [200, { state: STATE, info: info() }];
    case '/json/info':
      return [200, info()];
    case '/json/state':
      return [200, STATE];
    case '/json/cfg':
      return [200, {}];
    case '/json/nodes':
      return [200, { nodes: [] }];
    default:
      return [404, NOT_IMPLEMENTED];
  }
}

function infoOf({ name, mac, udpPort, ledCount, isLive }: Identity, ip: string): object {
  return {
    brand: 'WLED',
    product: 'Glowline',
    // A release that takes every protocol that we do. LedFx chooses DDP by the build number.
    ver: '16.0.0',
    vid: 2605010,
    name,
    mac,
    ip,
    udpport: udpPort,
    live: isLive,
    leds: { count: ledCount, rgbw: false },
    // HyperHDR warns of a weak signal otherwise.
    wifi: { signal: 100 },
  };
}

function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
