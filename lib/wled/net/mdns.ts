import { isIP } from 'node:net';
import type { Answer, RecordType } from 'dns-packet';
import type { Clock } from '../../base/clock';
import type { FoundDevice } from '../findings';

interface Question {
  readonly name: string;
  readonly type: RecordType;
}

/** The records heard so far, by their name in lower case. */
type Records = Map<string, Answer[]>;

export const SERVICE = '_wled._tcp.local';
/** Multicast is often lost on Wi-Fi, so each question is asked several times. */
const ROUNDS = 4;
const ROUND_TIME = 500;
const MOST_RECORDS = 2000;

/** The address of a .local name, for systems that cannot look one up themselves. */
export async function resolveByMdns(
  name: string,
  clock: Clock,
  signal: AbortSignal,
): Promise<string> {
  const records = await ask(clock, signal, (heard) =>
    addressIn(heard, name) ? [] : addressQuestions(name),
  );
  const address = addressIn(records, name);
  if (!address) throw new Error('no reply by mDNS');
  return address;
}

/** Listens for two seconds. */
export async function discoverWleds(clock: Clock): Promise<FoundDevice[]> {
  const records = await ask(clock, undefined, (heard) => [
    { name: SERVICE, type: 'PTR' },
    ...instancesIn(heard).flatMap((instance): Question[] => {
      const found = deviceOf(heard, instance);
      if (!found) return [{ name: instance, type: 'SRV' }];
      return found.address ? [] : addressQuestions(found.host);
    }),
  ]);
  return instancesIn(records).flatMap((instance) => deviceOf(records, instance) ?? []);
}

/** Gathers records until no question is left open, the time is up or the signal aborts. */
async function ask(
  clock: Clock,
  signal: AbortSignal | undefined,
  openQuestions: (heard: Records) => Question[],
): Promise<Records> {
  const { default: createMdns } = await import('multicast-dns');
  signal?.throwIfAborted();
  const mdns = createMdns();
  const heard: Records = new Map();
  let room = MOST_RECORDS;
  return new Promise((resolve, reject) => {
    const finish = (): void => {
      timer.cancel();
      signal?.removeEventListener('abort', finish);
      mdns.destroy();
      resolve(heard);
    };
    const query = (round: number): void => {
      timer = clock.after(ROUND_TIME, round < ROUNDS ? (): void => query(round + 1) : finish);
      mdns.query(openQuestions(heard));
    };
    let timer = clock.after(0, () => query(1));
    signal?.addEventListener('abort', finish);
    mdns.on('error', (error) => {
      reject(error);
      finish();
    });
    mdns.on('response', ({ answers, additionals }) => {
      if (room <= 0) return;
      for (const record of [...answers, ...additionals]) {
        heard.set(record.name.toLowerCase(), [...about(heard, record.name), record]);
        room--;
      }
      if (openQuestions(heard).length === 0) finish();
    });
  });
}

function addressQuestions(name: string): Question[] {
  return [
    { name, type: 'A' },
    { name, type: 'AAAA' },
  ];
}

function about(records: Records, name: string): Answer[] {
  return records.get(name.toLowerCase()) ?? [];
}

function instancesIn(records: Records): string[] {
  const pointers = about(records, SERVICE).flatMap((record) =>
    record.type === 'PTR' ? [record.data] : [],
  );
  return [...new Set(pointers)];
}

function deviceOf(records: Records, instance: string): FoundDevice | undefined {
  const service = about(records, instance).find((record) => record.type === 'SRV');
  if (!service) return undefined;
  const { target, port } = service.data;
  return { host: target, address: addressIn(records, target), httpPort: port };
}

/** IPv4 if there is one. A link-local IPv6 address is no use, as no record names its interface. */
function addressIn(records: Records, name: string): string | undefined {
  const addresses = about(records, name).flatMap((record) =>
    record.type === 'A' || record.type === 'AAAA' ? [record.data] : [],
  );
  return (
    addresses.find((address) => isIP(address) === 4) ??
    addresses.find((address) => !address.startsWith('fe80:'))
  );
}
