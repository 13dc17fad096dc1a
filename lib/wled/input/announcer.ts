import { BlockList, isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { Answer } from 'dns-packet';
import type { Clock, Timer } from '../../base/clock';
import { SERVICE } from '../net/mdns';
import type { OpenPort, PortEvents } from './listener';

export interface AnnouncerOptions {
  readonly bind: string;
  readonly httpPort: number;
  readonly mac: string;
  readonly clock: Clock;
  admits(address: string): boolean;
}

/** How long others may keep the records, in seconds. */
const LIFETIME = 120;
/** Questions that come closer than this share one answer, in milliseconds. */
const ANSWER_GAP = 250;
const WILDCARDS = ['0.0.0.0', '::'];

/** Announces a WLED by mDNS, answers questions about it, and withdraws it on closing. */
export function openAnnouncer(options: AnnouncerOptions, events: PortEvents): OpenPort {
  const started = start(options, events).catch((error: unknown) => events.onError(error as Error));
  return { close: (done): void => void started.then((port) => (port ? port.close(done) : done())) };
}

async function start(options: AnnouncerOptions, events: PortEvents): Promise<OpenPort> {
  const { bind, mac, clock } = options;
  const { default: createMdns } = await import('multicast-dns');
  const isOneInterface = isIPv4(bind) && !WILDCARDS.includes(bind);
  const mdns = createMdns(isOneInterface ? { interface: bind, bind: '0.0.0.0' } : {});
  const label = `glowline-${mac.slice(-6)}`;
  const names = { instance: `${label}.${SERVICE}`, host: `${label}.local` };
  let answerTimer: Timer | undefined;
  let answeredAt = -Infinity;

  mdns.on('error', (error) => events.onError(error));
  mdns.on('ready', () => {
    mdns.respond(recordsOf(options, names, LIFETIME));
    events.onListening();
  });
  mdns.on('query', ({ questions }, { address }) => {
    const ours = [SERVICE, names.instance, names.host];
    const isAsked = questions.some(({ name }) => ours.includes(name.toLowerCase()));
    if (!isAsked || answerTimer || !options.admits(address)) return;
    answerTimer = clock.after(Math.max(answeredAt + ANSWER_GAP - clock.now(), 0), () => {
      answerTimer = undefined;
      answeredAt = clock.now();
      mdns.respond(recordsOf(options, names, LIFETIME, address));
    });
  });
  return {
    close(done): void {
      answerTimer?.cancel();
      mdns.removeAllListeners('query').removeAllListeners('ready');
      mdns.respond(recordsOf(options, names, 0), () => mdns.destroy(done));
    },
  };
}

/** All of them at once: Hyperion asks for the first only, and expects the others with it. */
function recordsOf(
  { bind, httpPort, mac }: AnnouncerOptions,
  { instance, host }: { instance: string; host: string },
  ttl: number,
  asker?: string,
): Answer[] {
  const address = WILDCARDS.includes(bind) ? ownAddressFor(asker) : bind;
  return [
    { name: SERVICE, type: 'PTR', ttl, data: instance },
    { name: instance, type: 'SRV', ttl, flush: true, data: { target: host, port: httpPort } },
    { name: instance, type: 'TXT', ttl, flush: true, data: [`mac=${mac}`] },
    { name: host, type: isIPv4(address) ? 'A' : 'AAAA', ttl, flush: true, data: address },
  ];
}

/** The one in the asker's network, since it may not reach those of Docker or a VPN. */
function ownAddressFor(asker: string | undefined): string {
  const own = Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, address }) => family === 'IPv4' && !address.startsWith('127.'));
  const shared = own.find(({ address, cidr }) => {
    const network = new BlockList();
    network.addSubnet(address, Number(cidr?.split('/')[1] ?? 32));
    return asker !== undefined && network.check(asker);
  });
  return (shared ?? own.at(0))?.address ?? '127.0.0.1';
}
