import type { NodeAPI } from 'node-red';
import { readLayout } from '../../lib/layout/read-layout';
import { LAYOUTS } from './layouts';

export default function (RED: NodeAPI): void {
  LAYOUTS.define(RED, ({ fields }) => ({ value: readLayout(fields) }));
}
