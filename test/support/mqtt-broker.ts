import { once } from 'node:events';
import { createServer } from 'node:net';

/** A real MQTT broker on loopback, which records what clients publish. */
export async function startBroker({ port = 0, username = '', password = '' } = {}) {
  const aedes = await (await import('aedes')).Aedes.createBroker();
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    aedes.handle(socket);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');

  const broker = {
    port: server.address().port,
    /** Texts by topic. */
    retained: new Map(),
    history: [],
    refusals: 0,
    get clientCount() {
      return sockets.size;
    },
    /** The payloads on a topic, from this place in the history on. */
    sent: (topic, since = 0) =>
      broker.history.slice(since).flatMap((one) => (one.topic === topic ? [one.payload] : [])),
    publish: (topic, payload, retain = false) =>
      aedes.publish({ topic, payload, retain }, () => {}),
    /** As when their processes are killed. */
    dropClients: () => sockets.forEach((socket) => socket.destroy()),
    async stop() {
      server.close();
      broker.dropClients();
      await new Promise((resolve) => aedes.close(resolve));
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
