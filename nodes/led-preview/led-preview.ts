import type { NodeAPI } from 'node-red';
import { InputError } from '../../lib/base/errors';
import { isRecord } from '../../lib/base/values';
import { updateIn } from '../../lib/frame/parse-update';
import { PREVIEW_FIELDS } from '../../lib/preview/fields';
import { Preview, type Subject } from '../../lib/preview/preview';
import { MOST_PREVIEWS, type Snapshot } from '../../lib/preview/snapshot';
import { WiredPicture } from '../../lib/preview/wired-picture';
import { needFor } from '../../lib/source/need';
import { ADALIGHT_DEVICES } from '../adalight-device/adalight-device';
import { chosenLayout } from '../led-layout/layouts';
import { adminRoute } from '../shared/admin-route';
import { defineNode } from '../shared/define-node';
import { wledDevices } from '../wled-device/wled-device';

export default function (RED: NodeAPI): void {
  const previews = new Map<string, Preview>();

  defineNode(RED, 'led-preview', ({ node, fields, openReceiver }) => {
    const { device, undoGamma } = fields.readAll(PREVIEW_FIELDS);
    const layout = chosenLayout(RED, fields);
    const receiver = openReceiver();
    const wired = new WiredPicture(receiver);
    if (layout && !device) receiver.setNeed({ ...needFor(layout), isFallback: true });
    const subject = device === undefined ? wired : stageOf(RED, device);
    previews.set(node.id, new Preview(subject, { layout, undoGamma }));
    return {
      onInput: (message): void => wired.show(updateIn(message), message.frame),
      onClose: (): void => void previews.delete(node.id),
    };
  });

  // Editors ask for pictures. Pushed ones would queue without limit for an editor that is slow.
  const route = { method: 'post', path: 'previews', permission: 'led-preview.read' } as const;
  adminRoute(RED, route, (fields): Snapshot[] => {
    const drawn = fields.read('drawn', 'an object', (value) =>
      isRecord(value) ? value : undefined,
    );
    return Object.entries(drawn ?? {})
      .slice(0, MOST_PREVIEWS)
      .flatMap(([id, version]) => {
        const snapshot = previews.get(id)?.snapshot(version);
        return snapshot ? { id, ...snapshot } : [];
      });
  });
}

function stageOf(RED: NodeAPI, id: string): Subject {
  const device = wledDevices.find(RED, id) ?? ADALIGHT_DEVICES.find(RED, id);
  if (device) return device.stage;
  throw new InputError('The device to show is disabled or deleted, or a setting of it is wrong.');
}
