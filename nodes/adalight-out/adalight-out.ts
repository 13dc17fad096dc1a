import type { NodeAPI } from 'node-red';
import { ADALIGHT_DEVICES } from '../adalight-device/adalight-device';
import { defineOutputNode } from '../shared/output-node';

export default function register(RED: NodeAPI): void {
  defineOutputNode(RED, 'adalight-out', ADALIGHT_DEVICES);
}
