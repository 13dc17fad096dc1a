import type { NodeAPI } from 'node-red';
import { readLayout } from '../../lib/layout/read-layout';
import { layouts } from './layouts';

export default function (RED: NodeAPI): void {
  layouts.define(RED, ({ fields }) => ({ value: readLayout(fields) }));
}
