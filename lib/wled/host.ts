export interface Host {
  /** A name, or an IP address without brackets. */
  readonly name: string;
  /** Only from a pasted web address that holds one. */
  readonly httpPort?: number;
}

export const HOST_FORMS = 'a name or IP address without a port, such as wled.local or 192.0.2.7';

const WEB_ADDRESS = /^https?:\/\/(\[[^\]]+\]|[^/:]+)(?::(\d{1,5}))?(?:\/.*)?$/i;
const NAME = /^[\w-]+(\.[\w-]+)*\.?$/;
const DIGITS_AND_DOTS = /^[\d.]+$/;
const OCTET = /^(0|[1-9]\d{0,2})$/;
const IPV6 = /^([\da-f:.]+)(%[\w.-]+)?$/i;
const LONGEST = 300;

/** Reads a host as people type it, or paste it from the browser that shows WLED's page. */
export function parseHost(value: unknown): Host | undefined {
  if (typeof value !== 'string' || value.length > LONGEST) return undefined;
  const web: (string | undefined)[] = WEB_ADDRESS.exec(value.trim()) ?? [];
  const name = (web[1] ?? value.trim()).replace(/^\[(.*)\]$/, '$1');
  const valid = isAddress(name) || (NAME.test(name) && !DIGITS_AND_DOTS.test(name));
  if (!valid) return undefined;
  if (web[2] === undefined) return { name };
  const httpPort = Number(web[2]);
  return httpPort >= 1 && httpPort <= 65_535 ? { name, httpPort } : undefined;
}

/** Like Node's `isIP`, which the editor does not have. */
export function isAddress(text: string): boolean {
  const ipv6 = IPV6.exec(text)?.[1];
  return isIpv4(text) || (ipv6 !== undefined && URL.canParse(`http://[${ipv6}]`));
}

function isIpv4(text: string): boolean {
  const octets = text.split('.');
  return octets.length === 4 && octets.every((octet) => OCTET.test(octet) && Number(octet) < 256);
}
