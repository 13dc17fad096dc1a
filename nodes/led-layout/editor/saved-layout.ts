import { Fields } from '../../../lib/base/fields';
import { isRecord } from '../../../lib/base/values';
import type { Layout } from '../../../lib/layout/layout';
import { readLayout } from '../../../lib/layout/read-layout';

/** The layout of a led-layout node as the editor has it, deployed or not. */
export function savedLayout(id: string | undefined): Layout | undefined {
  const node: unknown = RED.nodes.node(id ?? '');
  try {
    return isRecord(node) ? readLayout(new Fields(node)) : undefined;
  } catch {
    // Its own dialog says what is wrong, or it holds environment variables that only the runtime knows.
    return undefined;
  }
}
