import { once } from 'node:events';
import { connect } from 'node:net';
import { Fault } from '../fault';
import type { Address } from './address';
import type { Port, PortListener } from './port';

/** Short, because the system's own retries grow far apart while a host is down. */
const CONNECT_TIMEOUT = 2000;
/** Finding the address of a name may take longer, and is not hurried by asking again. */
const LOOKUP_TIMEOUT = 30_000;
const KEEP_ALIVE_DELAY = 5000;

/** A serial server such as ser2net, in raw mode. */
export async function openTcp(
  { path, host, port }: Extract<Address, { kind: 'tcp' }>,
  signal: AbortSignal,
  listener: PortListener,
): Promise<Port> {
  const socket = connect({ host, port, noDelay: true, timeout: LOOKUP_TIMEOUT });
  socket.on('error', (error) => listener.lost(new Fault('dropped', path, error)));
  socket.on('timeout', () => socket.destroy(new Error('no answer')));
  socket.on('connectionAttempt', () => socket.setTimeout(CONNECT_TIMEOUT));
  try {
    await once(socket, 'connect', { signal });
  } catch (error) {
    socket.destroy();
    throw new Fault('unreachable', path, reasonOf(error));
  }
  socket.setTimeout(0).setKeepAlive(true, KEEP_ALIVE_DELAY);
  socket.on('data', (bytes) => listener.received(bytes));
  socket.on('close', () => listener.lost(new Fault('dropped', path)));

  return {
    write: (bytes, taken): void => void socket.write(bytes, taken),
    setControlLines: (): Promise<void> => Promise.resolve(),
    close(discard): Promise<void> {
      // A reset also empties the system's queue, which would otherwise trickle on for minutes.
      if (discard && socket.readyState === 'open') socket.resetAndDestroy();
      else socket.destroy();
      return Promise.resolve();
    },
  };
}

/** A name with several addresses fails with one error for each, and no text of its own. */
function reasonOf(error: unknown): unknown {
  return error instanceof AggregateError ? error.errors[0] : error;
}
