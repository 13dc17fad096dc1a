import type { Node, NodeAPI } from 'node-red';
import type {
  Broker,
  Connection,
  ConnectionOptions,
} from '../../lib/idle/home-assistant/announcer';

/** What is used here of MQTT.js. */
interface Client {
  readonly connected: boolean;
  on(event: 'connect' | 'offline', listener: () => void): void;
  on(event: 'error', listener: (error: unknown) => void): void;
  on(
    event: 'message',
    listener: (topic: string, payload: Buffer, packet: { retain: boolean }) => void,
  ): void;
  subscribe(topics: string[]): void;
  publish(topic: string, payload: string, options: { retain: boolean }): void;
  end(force: boolean): void;
}

/** What is used here of Node-RED's `mqtt-broker` node. */
interface BrokerNode extends Node {
  readonly brokerurl: string;
  readonly client?: Client;
  options: Record<string, unknown>;
  connect(): void;
  disconnect(done: () => void): void;
}

/** The broker that a running `mqtt-broker` node stands for. */
export function findBroker(RED: NodeAPI, id: string): Broker | undefined {
  const node = RED.nodes.getNode(id) as BrokerNode | null;
  if (node?.type !== 'mqtt-broker') return undefined;
  // These two are the shared connection's own, and the id is drawn anew at each deploy.
  const settings = { ...node.options, clientId: undefined, will: undefined };
  return { url: node.brokerurl, settings, connect: (options) => connect(node, settings, options) };
}

/**
 * Only a will can tell Home Assistant that Node-RED has died, and a connection has just one, which
 * is the user's. So the lamp connects by itself, through a private node of the same type.
 */
function connect(shared: BrokerNode, settings: object, options: ConnectionOptions): Connection {
  const { clientId, will, onConnect, onError, onMessage } = options;
  const Type = shared.constructor as new (config: object) => BrokerNode;
  const own = new Type({ id: clientId, type: shared.type, url: shared.brokerurl });
  // It would log every attempt.
  own.log = (): void => undefined;
  own.options = {
    ...settings,
    clientId,
    clean: true,
    will: { ...will, qos: 0, retain: true },
    // Home Assistant's own broker refuses good passwords while Home Assistant starts.
    reconnectOnConnackError: true,
  };
  own.connect();

  const { client } = own;
  if (!client) onError(new Error('Its address is not valid.'));
  client?.on('connect', onConnect);
  client?.on('error', onError);
  client?.on('offline', () => onError(new Error('The connection was lost.')));
  client?.on('message', (topic, payload, { retain }) => onMessage(topic, String(payload), retain));
  return {
    get isConnected(): boolean {
      return client?.connected ?? false;
    },
    subscribe: (topics) => client?.subscribe(topics),
    publish(topic, payload): void {
      if (client?.connected) client.publish(topic, payload, { retain: true });
    },
    end(): Promise<void> {
      if (client?.connected) return new Promise((resolve) => own.disconnect(resolve));
      client?.end(true);
      return Promise.resolve();
    },
  };
}
