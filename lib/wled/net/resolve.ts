import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { Clock } from '../../base/clock';
import { resolveByMdns } from './mdns';

/** Gives a host's IP address. The signal aborts once the answer is of no more use. */
export type Resolver = (host: string, signal: AbortSignal) => Promise<string>;

export function systemResolver(clock: Clock): Resolver {
  return async (host, signal): Promise<string> => {
    if (isIP(host)) return host;
    const name = host.replace(/\.$/, '');
    if (!name.toLowerCase().endsWith('.local')) return lookUp(host);
    // Containers seldom know mDNS, and some routers serve .local by DNS: the first answer counts.
    return Promise.any([lookUp(host), resolveByMdns(name, clock, signal)]).catch(() => {
      throw new Error('no answer by DNS or mDNS');
    });
  };
}

/** Whether packets to this address reach many devices, none of which can be asked anything. */
export function isGroupAddress(address: string): boolean {
  if (isIP(address) === 6) return /^ff[\da-f]{2}:/i.test(address);
  const wanted = bitsOf(address);
  if (wanted >>> 28 === 0b1110 || wanted === ~0) return true;
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, netmask }) => family === 'IPv4' && ~bitsOf(netmask) > 1)
    .some((own) => (bitsOf(own.address) | ~bitsOf(own.netmask)) === wanted);
}

/** IPv4 first: most builds of WLED listen on nothing else. */
async function lookUp(host: string): Promise<string> {
  const found = await lookup(host, { all: true });
  return (found.find(({ family }) => family === 4) ?? found[0]).address;
}

function bitsOf(ipv4: string): number {
  return ipv4.split('.').reduce((bits, octet) => (bits << 8) | Number(octet), 0);
}
