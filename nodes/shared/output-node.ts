import type { NodeAPI } from 'node-red';
import { updateIn } from '../../lib/frame/parse-update';
import { readLayerSettings } from '../../lib/output/settings';
import type { OutputStage } from '../../lib/output/stage';
import type { ConfigNodeType } from './config-node';
import { defineNode, type Message } from './define-node';

/** What a device's config node holds. */
export interface OutputDevice {
  readonly stage: OutputStage;
  /** Carries out a message meant for the device itself; answers undefined to any other. */
  command?(message: Message): Promise<void> | undefined;
}

/** An output node is one layer on its device's stage. */
export function defineOutputNode<Device extends OutputDevice>(
  RED: NodeAPI,
  type: string,
  devices: ConfigNodeType<Device>,
): void {
  defineNode(RED, type, ({ node, fields, showStatus, openReceiver }) => {
    const device = devices.get(RED, fields.text('device'));
    const { stage } = device;
    const layer = stage.addLayer(readLayerSettings(fields), openReceiver());
    layer.warned.subscribe((text) => node.warn(text));
    const stopWatching = stage.statusChanged.subscribe(() => showStatus(stage.status));
    showStatus(stage.status);

    return {
      onInput: (message): void | Promise<void> =>
        device.command?.(message) ?? layer.apply(updateIn(message), message.frame),
      onDeployed: (): void => stage.expectChange(layer),
      onClose(): void {
        stopWatching();
        stage.removeLayer(layer);
      },
    };
  });
}
