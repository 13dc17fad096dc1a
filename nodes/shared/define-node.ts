import type { Node, NodeAPI, NodeDef, NodeMessage, NodeMessageInFlow } from 'node-red';
import { type Clock, systemClock } from '../../lib/base/clock';
import { messageOf } from '../../lib/base/errors';
import { Fields } from '../../lib/base/fields';
import type { Status } from '../../lib/base/status';
import { limitErrorLog } from './error-log';
import { StatusDisplay } from './status-display';

export type Message = NodeMessageInFlow & Record<string, unknown>;
export type Send = (messages: NodeMessage | (NodeMessage | null)[]) => void;

/** What a node is built from. */
export interface NodeContext {
  readonly node: Node;
  readonly fields: Fields;
  /** What its timers throw is logged against the node. */
  readonly clock: Clock;
  /** Throttled, so it may be called for every frame. Undefined clears the status. */
  readonly showStatus: (status: Status | undefined) => void;
}

/** What a node does. Whatever `onInput` throws or rejects with goes to a Catch node. */
export interface Behavior {
  readonly onInput?: (message: Message, send: Send) => void | Promise<void>;
  readonly onClose?: (isRemoved: boolean) => void | Promise<void>;
}

/** Registers a node type. If `start` throws, the node says why and refuses every message. */
export function defineNode(
  RED: NodeAPI,
  type: string,
  start: (context: NodeContext) => Behavior,
): void {
  RED.nodes.registerType(type, function (this: Node, config: NodeDef) {
    RED.nodes.createNode(this, config);
    const clock = systemClock((error) => this.error(messageOf(error)));
    limitErrorLog(this, clock);
    const display = new StatusDisplay(this, clock);
    const context: NodeContext = {
      node: this,
      fields: new Fields({ ...config }),
      clock,
      showStatus: (status): void => display.show(status),
    };
    const behavior = startSafely(start, context);
    connectInput(this, behavior);

    this.on('close', (isRemoved: boolean, done: () => void) => {
      display.close();
      void (async (): Promise<void> => behavior.onClose?.(isRemoved))()
        .catch((error: unknown) => this.error(messageOf(error)))
        .finally(done);
    });
  });
}

function startSafely(start: (context: NodeContext) => Behavior, context: NodeContext): Behavior {
  try {
    return start(context);
  } catch (error) {
    context.node.error(messageOf(error));
    context.showStatus({ level: 'error', text: 'check the settings' });
    return {
      onInput(): never {
        throw error;
      },
    };
  }
}

function connectInput(node: Node, { onInput }: Behavior): void {
  if (!onInput) return;
  node.on('input', (message, send, done) => {
    const finish = (error?: Error): void => {
      try {
        done(error);
      } catch (trouble) {
        // Node-RED clones the message for Catch and Complete nodes, and fails on a very deep one.
        node.error(messageOf(error ?? trouble));
      }
    };
    const fail = (error: unknown): void =>
      finish(error instanceof Error ? error : new Error(messageOf(error)));
    try {
      // No promise unless the node makes one: frames take this path.
      const pending = onInput(message, send);
      if (pending) pending.then(() => finish(), fail);
      else finish();
    } catch (error) {
      fail(error);
    }
  });
}
