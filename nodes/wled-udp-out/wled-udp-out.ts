import type { NodeAPI } from 'node-red';
import { defineOutputNode } from '../shared/output-node';
import { wledDevices } from '../wled-device/wled-device';

export default function (RED: NodeAPI): void {
  defineOutputNode(RED, 'wled-udp-out', wledDevices);
}
