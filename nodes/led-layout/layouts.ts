import type { NodeAPI } from 'node-red';
import type { Fields } from '../../lib/base/fields';
import type { Layout } from '../../lib/layout/layout';
import { ConfigNodeType } from '../shared/config-node';

export const layouts = new ConfigNodeType<Layout>('led-layout');

/** The layout that a node's `layout` field names, if it names one. */
export function chosenLayout(RED: NodeAPI, fields: Fields): Layout | undefined {
  const id = fields.text('layout');
  return id === undefined ? undefined : layouts.get(RED, id);
}
