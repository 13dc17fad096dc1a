import type { NodeAPI } from 'node-red';
import { InputError, messageOf } from '../../lib/base/errors';
import { Fields } from '../../lib/base/fields';
import { isRecord } from '../../lib/base/values';

/**
 * Serves a dialog's request at `glowline/<path>`. The handler gets the query or the JSON body; what
 * it returns goes back as JSON, and what it throws as `{error}`. A route that touches a device or
 * the network takes the `write` permission.
 */
export function adminRoute(
  RED: NodeAPI,
  route: { method: 'get' | 'post'; path: string; permission: `${string}.${'read' | 'write'}` },
  handler: (fields: Fields) => unknown,
): void {
  const guard = RED.auth.needsPermission(route.permission);
  RED.httpAdmin[route.method](`/glowline/${route.path}`, guard, async (request, response) => {
    // Any web page can make a browser post a form here, but not JSON.
    if (route.method === 'post' && !request.is('json')) {
      response.status(415).json({ error: 'The request must be JSON.' });
      return;
    }
    const values: unknown = route.method === 'get' ? request.query : request.body;
    try {
      response.json((await handler(new Fields(isRecord(values) ? values : {}))) ?? {});
    } catch (error) {
      response.status(error instanceof InputError ? 400 : 500).json({ error: messageOf(error) });
    }
  });
}
