import { isRecord } from '../../../lib/base/values';

/**
 * Calls an admin route, and rejects with a text for the user. The URL is relative, so that it
 * holds under `httpAdminRoot`, and goes through jQuery, where Node-RED adds the login token.
 */
export function adminRequest<Reply>(
  method: 'get' | 'post',
  path: string,
  values: Record<string, unknown> = {},
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    void $.ajax({
      method,
      url: `glowline/${path}`,
      dataType: 'json',
      contentType: 'application/json',
      data: method === 'post' ? JSON.stringify(values) : values,
      success: (reply: Reply) => resolve(reply),
      error: (request) => reject(new Error(reasonOf(request))),
    });
  });
}

function reasonOf(request: JQuery.jqXHR): string {
  const reply: unknown = request.responseJSON;
  if (isRecord(reply) && typeof reply.error === 'string') return reply.error;
  if (request.status === 401 || request.status === 403) return RED._('user.notAuthorized');
  return RED._('notification.errors.lostConnection');
}
