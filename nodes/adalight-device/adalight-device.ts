import type { NodeAPI } from 'node-red';
import { AdalightDevice, readDeviceSettings } from '../../lib/adalight/device';
import { PortLender } from '../../lib/adalight/port-lender';
import { realSystem } from '../../lib/adalight/system';
import { ConfigNodeType } from '../shared/config-node';
import { serveDialog } from './routes';

export const ADALIGHT_DEVICES = new ConfigNodeType<AdalightDevice>('adalight-device');

export default function register(RED: NodeAPI): void {
  const lender = new PortLender();
  serveDialog(RED, lender);

  ADALIGHT_DEVICES.define(RED, ({ node, fields, clock }) => {
    const device = new AdalightDevice(readDeviceSettings(fields), realSystem(clock), node);
    lender.add(device);
    return { value: device, onClose: (): Promise<void> => lender.remove(device) };
  });
}
