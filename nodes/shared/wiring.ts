import type { Node } from 'node-red';

/** Node-RED has no public way to follow a wire. Link nodes and subflows have plain wires here. */
interface Wired {
  readonly wires?: readonly (readonly string[])[];
  readonly _flow?: { getNode(id: string): Node | undefined };
}

const CONDUITS = ['junction', 'link in', 'link out'];

/** In a subflow, each running copy of a node has an id of its own. */
export function editorIdOf(node: Node & { _alias?: string }): string {
  return node._alias ?? node.id;
}

/** It passes every message on as it is. */
export function isConduit({ type }: Node): boolean {
  return CONDUITS.includes(type) || type.startsWith('subflow:');
}

/** The running nodes behind a node's first output, once for each wire, as far as `passes` lets. */
export function nodesBehind(start: Node, passes: (node: Node) => boolean = () => true): Node[] {
  const found = targetsOf(start, 1);
  const followed = new Set([start]);
  for (const node of found) {
    if (followed.has(node) || !passes(node)) continue;
    followed.add(node);
    found.push(...targetsOf(node));
  }
  return found;
}

function targetsOf(node: Node, outputs = Infinity): Node[] {
  const { wires = [], _flow: flow } = node as Wired;
  return wires
    .slice(0, outputs)
    .flat()
    .flatMap((id) => flow?.getNode(id) ?? []);
}
