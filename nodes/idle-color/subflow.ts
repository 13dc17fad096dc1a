import type { Node, NodeAPI } from 'node-red';
import { textOf } from '../../lib/idle/unchecked';

/** The name of the subflow instance that a node runs in. Empty if there is none, or it has none. */
export function subflowNameOf(RED: NodeAPI, node: Node): string {
  return textOf(RED.util.evaluateNodeProperty('NR_SUBFLOW_NAME', 'env', node, {}));
}
