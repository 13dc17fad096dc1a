import { Fields } from '../../../lib/base/fields';
import type { Layout } from '../../../lib/layout/layout';
import { readLayout } from '../../../lib/layout/read-layout';

type SavedNode = Record<string, unknown> & { _def: { defaults: object } };

/** The fields of a led-layout node as the editor has them, deployed or not. */
export function savedLayoutFields(id: string | undefined): Record<string, unknown> | undefined {
  const node = RED.nodes.node(id ?? '') as SavedNode | null;
  if (!node) return undefined;
  return Object.fromEntries(Object.keys(node._def.defaults).map((field) => [field, node[field]]));
}

export function savedLayout(id: string | undefined): Layout | undefined {
  try {
    const fields = savedLayoutFields(id);
    return fields && readLayout(new Fields(fields));
  } catch {
    // Its own dialog says what is wrong, or it holds environment variables, known only at run time.
    return undefined;
  }
}
