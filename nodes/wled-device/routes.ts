import type { NodeAPI } from 'node-red';
import { systemClock } from '../../lib/base/clock';
import { messageOf } from '../../lib/base/errors';
import type { Fields } from '../../lib/base/fields';
import { readStageSettings } from '../../lib/output/settings';
import { findDevices } from '../../lib/wled/discovery';
import type { FoundDevice } from '../../lib/wled/findings';
import type { WledLink } from '../../lib/wled/link';
import { probe } from '../../lib/wled/probe';
import { readWledSettings } from '../../lib/wled/settings';
import { TestPatternRun } from '../../lib/wled/test-pattern-run';
import { adminRoute } from '../shared/admin-route';

/** The dialog's requests. They carry its unsaved fields, so they work before any deploy. */
export function addRoutes(RED: NodeAPI, deployedLink: (id: string) => WledLink | undefined): void {
  const clock = systemClock((error) => RED.log.error(messageOf(error)));
  const route = (path: string, handler: (fields: Fields) => unknown): void =>
    adminRoute(
      RED,
      { method: 'post', path: `wled/${path}`, permission: 'wled-device.write' },
      handler,
    );

  let search: Promise<FoundDevice[]> | undefined;
  route('search', () => (search ??= findDevices(clock).finally(() => (search = undefined))));

  route('probe', (fields) => probe(readWledSettings(fields), clock));

  let running: TestPatternRun | undefined;
  route('test-pattern', async (fields) => {
    const [settings, stageSettings] = [readWledSettings(fields), readStageSettings(fields)];
    const previous = running;
    const next = new TestPatternRun(settings, stageSettings, clock);
    running = next;
    await previous?.end();
    await next.start(deployedLink(fields.text('id') ?? ''));
  });
  route('test-pattern/stop', () => running?.end());
}
