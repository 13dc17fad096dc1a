import type { NodeAPI } from 'node-red';
import { systemClock } from '../../lib/base/clock';
import { messageOf } from '../../lib/base/errors';
import { Fields } from '../../lib/base/fields';
import type { Log } from '../../lib/base/status';
import { isRecord } from '../../lib/base/values';
import { ScriptPreviews } from '../../lib/effects/scripts/previews';
import { SWITCHED_OFF } from '../../lib/effects/scripts/scripts';
import { OWN_SCRIPT } from '../../lib/effects/fields';
import { readArgs } from '../../lib/effects/settings';
import { readLayout } from '../../lib/layout/read-layout';
import { adminRoute } from '../shared/admin-route';
import { RunningNodes } from '../shared/running-nodes';
import { effectLibrary, effectsFolder, openScripts } from './effect-library';
import type { FolderListing } from './folder-listing';

/** The dialog's requests: the effects folder, a node's learnt layout, and a script's preview. */
export function addRoutes(RED: NodeAPI): void {
  const log: Log = {
    log: (text) => RED.log.info(text),
    warn: (text) => RED.log.warn(text),
    error: (text) => RED.log.error(text),
  };
  const scripts = openScripts(RED, log);
  const clock = systemClock((error) => log.error(messageOf(error)));
  const previews = new ScriptPreviews(clock, () => scripts.close());
  const running = RunningNodes.of(RED);

  const reading = { method: 'get', permission: 'effect-generator.read' } as const;
  adminRoute(RED, { ...reading, path: 'learnt-layout' }, (query) => ({
    layout: running.layoutLearntBy(query.text('id')),
  }));
  adminRoute(RED, { ...reading, path: 'effects' }, (): FolderListing => {
    const path = effectsFolder(RED);
    if (!scripts.allowed) return { path, effects: [], problems: [SWITCHED_OFF] };
    const { effects, problems } = scripts.contents();
    return {
      path,
      effects: [...effects.values()].map(({ name, args }) => ({ name, args })),
      problems: [...problems.values()],
    };
  });

  // A preview runs code from the dialog, so it is only for those who could deploy that code.
  const preview = { method: 'post', permission: 'flows.write' } as const;
  adminRoute(RED, { ...preview, path: 'effect-preview/start' }, (fields) => {
    const effect = effectLibrary(scripts, fields).get(fields.text('effect') ?? OWN_SCRIPT);
    const shape = fields.read('layout', 'an object', (value) =>
      isRecord(value) ? value : undefined,
    );
    const layout =
      running.layoutLearntBy(fields.text('learntBy')) ?? readLayout(new Fields(shape ?? {}));
    return { id: previews.start(effect, { layout, args: readArgs(fields) ?? {} }) };
  });
  adminRoute(RED, { ...preview, path: 'effect-preview/look' }, (fields) =>
    previews.look(fields.text('id') ?? ''),
  );
  adminRoute(RED, { ...preview, path: 'effect-preview/stop' }, (fields) =>
    previews.stop(fields.text('id') ?? ''),
  );
}
