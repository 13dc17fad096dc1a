const LONGEST_PATH = 1024;
const URL_SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
const TCP_ADDRESS = /^tcp:\/\/(?:\[([\da-f:.]+(?:%[\w.-]+)?)\]|([\w.-]+)):(\d{1,5})\/?$/i;
const CONTROL_CHARACTER = /\p{Cc}/u;

export const ACCEPTED_ADDRESSES = 'a serial port such as /dev/ttyUSB0 or COM3, or tcp://host:port';

/** Where a board is. `path` is how users write it. */
export type Address =
  | { readonly kind: 'serial'; readonly path: string }
  | { readonly kind: 'tcp'; readonly path: string; readonly host: string; readonly port: number };

export function parseAddress(value: unknown): Address | undefined {
  if (typeof value !== 'string' || value.length > LONGEST_PATH) return undefined;
  const path = value.trim();
  if (CONTROL_CHARACTER.test(path)) return undefined;
  if (!URL_SCHEME.test(path)) return { kind: 'serial', path };

  const match = TCP_ADDRESS.exec(path);
  const port = Number(match?.[3]);
  if (!match || port < 1 || port > 0xffff) return undefined;
  return { kind: 'tcp', path, host: match[1] || match[2], port };
}
