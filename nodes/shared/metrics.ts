import type { Node } from 'node-red';

/** With no argument, it answers whether any log takes metrics. */
interface Measured {
  metric(event?: string, message?: object, value?: number): unknown;
}

/**
 * Node-RED makes a record each time that a message is sent, received or done, and hands it to every
 * log, though by default none wants it. For a stream that is a twentieth of all the work.
 */
export function skipUnwantedMetrics(node: Node): void {
  const measured = node as Measured;
  const record = measured.metric.bind(node);
  measured.metric = (event, message, value): unknown => record() && record(event, message, value);
}
