import { once } from 'node:events';
import createMdns from 'multicast-dns';
import type { VirtualWled } from './virtual-wled';

const SERVICE = '_wled._tcp.local';

/**
 * Answers mDNS questions for a virtual WLED, one record at a time, as terse responders do.
 * This is multicast: use it only in a network namespace.
 */
export async function announce(wled: VirtualWled): Promise<{ host: string; close(): void }> {
  const label = `wled-${wled.settings.mac.slice(-6)}`;
  const [host, instance] = [`${label}.local`, `${label}.${SERVICE}`];
  const mdns = createMdns();
  mdns.on('query', ({ questions }) => {
    for (const { name, type } of questions) {
      if (type === 'PTR' && name === SERVICE) mdns.respond([{ name, type, data: instance }]);
      if (type === 'A' && name === host) mdns.respond([{ name, type, data: wled.host }]);
      if (type === 'SRV' && name === instance) {
        mdns.respond([{ name, type, data: { target: host, port: wled.ports.http } }]);
      }
    }
  });
  await once(mdns, 'ready');
  return { host, close: (): void => mdns.destroy() };
}
