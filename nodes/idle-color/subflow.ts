import type { Node, NodeAPI } from 'node-red';
import { textOf } from '../../lib/idle/unchecked';

/** The name of the subflow instance that a node runs in. Empty if there is none, or it has none. */
export function subflowNameOf(RED: NodeAPI, node: Node): string {
  return textOf(RED.util.evaluateNodeProperty('NR_SUBFLOW_NAME', 'env', node, {}));
}

/** The ids under which the flows hold a running node and the subflow instances around it. */
export function savedIdsOf(RED: NodeAPI, node: Node): string[] {
  const path: unknown = RED.util.evaluateNodeProperty('NR_NODE_PATH', 'env', node, {});
  return String(path).split('/').slice(1);
}
