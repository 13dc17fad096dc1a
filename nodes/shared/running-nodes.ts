import type { Node, NodeAPI } from 'node-red';
import { systemClock } from '../../lib/base/clock';
import { messageOf } from '../../lib/base/errors';
import type { Layout } from '../../lib/layout/layout';
import type { Receiver } from '../../lib/source/receiver';
import { Registry } from '../../lib/source/registry';
import type { Producer, Source } from '../../lib/source/source';
import { editorIdOf, isConduit, nodesBehind } from './wiring';

/** What a node does when a deploy is complete. The steps run for all nodes in this order. */
export interface DeploySteps {
  refresh(): Promise<void> | undefined;
  finish(): void;
}

/** All of this package's running nodes, across deploys. */
export class RunningNodes {
  private static readonly byRuntime = new WeakMap<object, RunningNodes>();
  readonly members = new Set<DeploySteps>();
  private readonly registry: Registry;

  /** Each node type is handed its own `RED`, but they share its events. */
  static of(RED: NodeAPI): RunningNodes {
    const nodes = this.byRuntime.get(RED.events) ?? new RunningNodes(RED);
    this.byRuntime.set(RED.events, nodes);
    return nodes;
  }

  private constructor(RED: NodeAPI) {
    const report = (error: unknown): void => RED.log.error(`Glowline: ${messageOf(error)}`);
    this.registry = new Registry(systemClock(report));
    RED.events.on('flows:stopping', () => this.registry.deploying());
    RED.events.on('flows:started', () => void this.completeDeploy().catch(report));
  }

  openSource(node: Node, producer: Omit<Producer, 'wiring'>): Source {
    const keepsLength = (next: Node): boolean => isConduit(next) || next.type === 'gamma';
    return this.registry.openSource(node.id, {
      ...producer,
      editorId: editorIdOf(node),
      wiring: () => ({
        nodes: nodesBehind(node),
        certain: nodesBehind(node, keepsLength).map(({ id }) => id),
      }),
    });
  }

  openReceiver(node: Node): Receiver {
    return this.registry.openReceiver(node.id);
  }

  layoutLearntBy(editorId: string | undefined): Layout | undefined {
    return editorId === undefined ? undefined : this.registry.layoutLearntBy(editorId);
  }

  private async completeDeploy(): Promise<void> {
    const restarts = [...this.members].flatMap((member) => member.refresh() ?? []);
    if (restarts.length > 0) await Promise.all(restarts);
    this.registry.deployed();
    for (const member of this.members) member.finish();
  }
}
