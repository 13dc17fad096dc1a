import type { NodeAPI } from 'node-red';
import { InputError, messageOf } from '../../lib/base/errors';
import { type Behavior, defineNode, type NodeContext } from './define-node';

/** A type of config node, and the thing that each one holds for the nodes that use it. */
export class ConfigNodeType<Value> {
  private readonly results = new WeakMap<object, { value: Value } | { problem: string }>();

  constructor(readonly type: string) {}

  define(
    RED: NodeAPI,
    start: (context: NodeContext) => Pick<Behavior, 'onClose'> & { readonly value: Value },
  ): void {
    defineNode(RED, this.type, (context) => {
      try {
        const { value, onClose } = start(context);
        this.results.set(context.node, { value });
        return { onClose };
      } catch (error) {
        this.results.set(context.node, { problem: messageOf(error) });
        throw error;
      }
    });
  }

  /** The value of a running node with good settings, for admin routes. */
  find(RED: NodeAPI, id: string): Value | undefined {
    const result = this.results.get(RED.nodes.getNode(id));
    return result && 'value' in result ? result.value : undefined;
  }

  /** The value of the node with this id. Throws an error for the user if there is none. */
  get(RED: NodeAPI, id: string | undefined): Value {
    const result = id === undefined ? undefined : this.results.get(RED.nodes.getNode(id));
    if (!result) throw new InputError(`No ${this.type} is chosen, or it is disabled or deleted.`);
    if ('problem' in result) throw new InputError(`In the ${this.type}: ${result.problem}`);
    return result.value;
  }
}
