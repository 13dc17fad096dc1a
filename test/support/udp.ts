import { createSocket } from 'node:dgram';
import { once } from 'node:events';

/** A socket on loopback that keeps what it receives, and closes with the test. */
export async function openUdp(t, host = '127.0.0.1', port = 0) {
  const socket = createSocket(host.includes(':') ? 'udp6' : 'udp4');
  const received = [];
  socket.on('message', (datagram) => received.push(datagram));
  await once(socket.bind(port, host), 'listening');
  let closed;
  const close = () => (closed ??= new Promise<void>((resolve) => socket.close(resolve)));
  t.after(close);
  return {
    port: socket.address().port,
    received,
    close,
    send: (bytes, toPort, toHost = host) =>
      new Promise((resolve) => socket.send(Buffer.from(bytes), toPort, toHost, resolve)),
  };
}

/** Pixel bytes in which a slip of one byte, LED or packet shows. */
export function pattern(ledCount, channels = 3, seed = 0) {
  const length = ledCount * channels;
  return Buffer.from(Array.from({ length }, (_, at) => 1 + ((at * 7 + seed) % 251)));
}
