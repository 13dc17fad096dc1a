import type { Node } from 'node-red';

/** With no argument, it answers whether any log takes metrics. */
interface Measured {
  metric(this: Measured, event?: string, message?: object, value?: number): unknown;
}

/**
 * Node-RED makes a record each time that a message is sent, received or done, and hands it to every
 * log, though by default none wants it. For a stream that is a twentieth of all the work.
 */
export function skipUnwantedMetrics(node: Node): void {
  (node as Measured).metric = metricIfWanted;
}

function metricIfWanted(this: Measured, event?: string, message?: object, value?: number): unknown {
  const inherited = Object.getPrototypeOf(this) as Measured;
  return inherited.metric.call(this) && inherited.metric.call(this, event, message, value);
}
