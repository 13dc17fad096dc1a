import { type ClientRequest, request as httpRequest } from 'node:http';
import type { Clock } from '../../base/clock';

/** `silent`: no sign of the host. `refused`: no web server there. `garbled`: no usable reply. */
export type HttpFailure = 'silent' | 'refused' | 'garbled';

export class HttpError extends Error {
  constructor(
    readonly failure: HttpFailure,
    message: string,
  ) {
    super(message);
  }
}

/** For a whole request, in milliseconds. */
const REQUEST_TIMEOUT = 2500;
/** WLED's longest reply, the configuration, is some kilobytes. */
const LONGEST_REPLY = 256 * 1024;

/** WLED's JSON API. Each request ends in time and rejects with an HttpError only. */
export class JsonApi {
  private readonly running = new Set<ClientRequest>();
  private closed = false;

  constructor(
    private readonly port: number,
    private readonly clock: Clock,
  ) {}

  get(address: string, part: 'info' | 'state' | 'si' | 'cfg'): Promise<unknown> {
    return this.request(address, `/json/${part}`);
  }

  async setState(address: string, state: object): Promise<void> {
    await this.request(address, '/json/state', JSON.stringify(state));
  }

  close(): void {
    this.closed = true;
    for (const request of this.running) request.destroy();
  }

  private request(host: string, path: string, body?: string): Promise<unknown> {
    if (this.closed) return Promise.reject(new HttpError('silent', 'closed'));
    return new Promise((resolve, reject) => {
      const method = body ? 'POST' : 'GET';
      const headers = body ? { 'content-type': 'application/json' } : {};
      // No agent: an ESP has few sockets to spare for idle connections.
      const request = httpRequest({ host, port: this.port, path, method, headers, agent: false });
      let connected = false;
      const finish = (): void => {
        timer.cancel();
        this.running.delete(request);
        request.destroy();
      };
      const fail = (reason: string): void => {
        const unconnected = reason === 'ECONNREFUSED' ? 'refused' : 'silent';
        reject(new HttpError(connected ? 'garbled' : unconnected, reason));
        finish();
      };
      const timer = this.clock.after(REQUEST_TIMEOUT, () => fail('no reply in time'));
      this.running.add(request);

      request.on('socket', (socket) => socket.once('connect', () => (connected = true)));
      request.on('error', (error: NodeJS.ErrnoException) => fail(error.code ?? error.message));
      request.on('response', (response) => {
        const chunks: Buffer[] = [];
        let length = 0;
        response.on('error', () => fail('the reply was cut short'));
        response.on('data', (chunk: Buffer) => {
          length += chunk.length;
          if (length > LONGEST_REPLY) fail('the reply is too long');
          else chunks.push(chunk);
        });
        response.on('end', () => {
          try {
            resolve(JSON.parse(Buffer.concat(chunks).toString()));
            finish();
          } catch {
            fail('the reply is not JSON');
          }
        });
        if (response.statusCode !== 200) fail(`status ${response.statusCode ?? 0}`);
      });
      request.end(body);
    });
  }
}
