import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';

export interface Broker {
  readonly port: number;
  /** Texts by topic. */
  readonly retained: Map<string, string>;
  readonly history: { topic: string; payload: string }[];
  refusals: number;
  readonly clientCount: number;
  /** The payloads on a topic, from this place in the history on. */
  sent(topic: string, since?: number): string[];
  publish(topic: string, payload: string | Buffer, retain?: boolean): void;
  /** As when their processes are killed. */
  dropClients(): void;
  stop(): Promise<void>;
}

/** A real MQTT broker on loopback, which records what clients publish. */
export async function startBroker({
  host = '127.0.0.1',
  port = 0,
  username = '',
  password = '',
} = {}): Promise<Broker> {
  const aedes = await (await import('aedes')).Aedes.createBroker();
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    aedes.handle(socket);
  });
  await once(server.listen(port, host), 'listening');

  const broker: Broker = {
    port: (server.address() as AddressInfo).port,
    retained: new Map(),
    history: [],
    refusals: 0,
    get clientCount() {
      return sockets.size;
    },
    sent: (topic, since = 0) =>
      broker.history.slice(since).flatMap((one) => (one.topic === topic ? [one.payload] : [])),
    publish: (topic, payload, retain = false) =>
      aedes.publish({ cmd: 'publish', qos: 0, dup: false, topic, payload, retain }, () => {}),
    dropClients: () => sockets.forEach((socket) => socket.destroy()),
    async stop() {
      server.close();
      broker.dropClients();
      await new Promise<void>((resolve) => aedes.close(resolve));
    },
  };
  aedes.authenticate = (_, user, secret, answer) => {
    const isKnown = !username || (user === username && String(secret) === password);
    if (!isKnown) broker.refusals++;
    answer(null, isKnown);
  };
  aedes.on('publish', ({ topic, payload, retain }) => {
    if (topic.startsWith('$SYS')) return;
    broker.history.push({ topic, payload: String(payload) });
    if (retain && payload.length > 0) broker.retained.set(topic, String(payload));
    else if (retain) broker.retained.delete(topic);
  });
  return broker;
}
