import type { Node, NodeAPI, NodeDef, NodeMessage, NodeMessageInFlow } from 'node-red';
import { type Clock, systemClock } from '../../lib/base/clock';
import { messageOf } from '../../lib/base/errors';
import { Fields } from '../../lib/base/fields';
import type { Status } from '../../lib/base/status';
import type { Receiver } from '../../lib/source/receiver';
import type { Producer, Source } from '../../lib/source/source';
import { limitErrorLog } from './error-log';
import { skipUnwantedMetrics } from './metrics';
import { type DeploySteps, RunningNodes } from './running-nodes';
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
  /** For a node that makes frames. It is closed with the node. */
  readonly openSource: (producer: Omit<Producer, 'wiring'>) => Source;
  /** For a node that takes frames. It is closed with the node. */
  readonly openReceiver: () => Receiver;
}

/** What a node does. Whatever `onInput` throws or rejects with goes to a Catch node. */
export interface Behavior {
  readonly onInput?: (message: Message, send: Send) => void | Promise<void>;
  /** After every deploy, its own too, when all nodes are there to hear it. */
  readonly onDeployed?: () => void;
  readonly onClose?: (isRemoved: boolean) => void | Promise<void>;
}

type Start = (context: NodeContext) => Behavior;

/** The fields that name a config node. */
const CONFIG_FIELDS = ['device', 'layout', 'broker'];

/** Registers a node type. If `start` throws, the node says why and refuses every message. */
export function defineNode(RED: NodeAPI, type: string, start: Start): void {
  const running = RunningNodes.of(RED);
  RED.nodes.registerType(type, function (this: Node, config: NodeDef) {
    RED.nodes.createNode(this, config);
    const life = new Lifecycle(RED, running, this, new Fields({ ...config }), start);
    this.on('input', (message, send, done) => life.take(message, send, done));
    this.on('close', (isRemoved: boolean, done: () => void) => {
      void life.close(isRemoved).finally(done);
    });
  });
}

/** Runs a node's behaviour, and keeps what it throws away from Node-RED. */
class Lifecycle implements DeploySteps {
  private behavior: Behavior = {};
  private startedWith: unknown[] = [];
  private readonly opened: (Source | Receiver)[] = [];
  private readonly clock = systemClock((error) => this.report(error));
  private readonly display: StatusDisplay;

  constructor(
    private readonly RED: NodeAPI,
    private readonly running: RunningNodes,
    private readonly node: Node,
    private readonly fields: Fields,
    private readonly makeBehavior: Start,
  ) {
    limitErrorLog(node, this.clock);
    skipUnwantedMetrics(node);
    this.display = new StatusDisplay(node, this.clock);
    running.members.add(this);
    this.start();
  }

  take(message: Message, send: Send, done: (error?: Error) => void): void {
    const finish = (error?: Error): void => {
      try {
        done(error);
      } catch (trouble) {
        // Node-RED clones the message for Catch and Complete nodes, and fails on a very deep one.
        this.report(error ?? trouble);
      }
    };
    const fail = (error: unknown): void =>
      finish(error instanceof Error ? error : new Error(messageOf(error)));
    try {
      // No promise unless the node makes one: frames take this path.
      const pending = this.behavior.onInput?.(message, send);
      if (pending) pending.then(() => finish(), fail);
      else finish();
    } catch (error) {
      fail(error);
    }
  }

  /** Node-RED does not restart a node whose edited config node came as a subflow's property. */
  refresh(): Promise<void> | undefined {
    if (this.configNodes().every((node, at) => node === this.startedWith[at])) return undefined;
    return this.stop(false).then(() => {
      if (this.running.members.has(this)) this.start();
    });
  }

  finish(): void {
    try {
      this.behavior.onDeployed?.();
    } catch (error) {
      this.report(error);
    }
  }

  close(isRemoved: boolean): Promise<void> {
    this.running.members.delete(this);
    this.display.close();
    return this.stop(isRemoved);
  }

  private start(): void {
    const { node, fields, clock, running, display } = this;
    this.startedWith = this.configNodes();
    try {
      this.behavior = this.makeBehavior({
        node,
        fields,
        clock,
        showStatus: (status) => display.show(status),
        openSource: (producer) => this.keep(running.openSource(node, producer)),
        openReceiver: () => this.keep(running.openReceiver(node)),
      });
    } catch (error) {
      this.closeOpened();
      this.report(error);
      display.show({ level: 'error', text: 'check the settings' });
      this.behavior = {
        onInput(): never {
          throw error;
        },
      };
    }
  }

  private async stop(isRemoved: boolean): Promise<void> {
    const { onClose } = this.behavior;
    this.behavior = {};
    this.closeOpened();
    try {
      await onClose?.(isRemoved);
    } catch (error) {
      this.report(error);
    }
  }

  private configNodes(): unknown[] {
    return CONFIG_FIELDS.map((name) => this.fields.raw(name)).map((id) =>
      typeof id === 'string' ? this.RED.nodes.getNode(id) : undefined,
    );
  }

  private keep<End extends Source | Receiver>(end: End): End {
    this.opened.push(end);
    return end;
  }

  private closeOpened(): void {
    for (const end of this.opened.splice(0)) end.close();
  }

  private report(error: unknown): void {
    this.node.error(messageOf(error));
  }
}
