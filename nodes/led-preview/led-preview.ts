import type { NodeAPI } from 'node-red';
import { isRecord } from '../../lib/base/values';
import { updateIn } from '../../lib/frame/parse-update';
import { PREVIEW_FIELDS } from '../../lib/preview/fields';
import { Preview } from '../../lib/preview/preview';
import { MOST_PREVIEWS, type Snapshot } from '../../lib/preview/snapshot';
import { chosenLayout } from '../led-layout/layouts';
import { adminRoute } from '../shared/admin-route';
import { defineNode } from '../shared/define-node';

export default function (RED: NodeAPI): void {
  const previews = new Map<string, Preview>();

  defineNode(RED, 'led-preview', ({ node, fields }) => {
    const preview = new Preview({
      ledCount: chosenLayout(RED, fields)?.areas.length,
      undoGamma: fields.readOne(PREVIEW_FIELDS, 'undoGamma'),
    });
    previews.set(node.id, preview);
    return {
      onInput: (message): void => preview.show(updateIn(message)),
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
        const preview = previews.get(id);
        if (!preview || preview.version === version) return [];
        return { id, version: preview.version, pixels: preview.render().toString('base64') };
      });
  });
}
