import type { Fields } from '../../base/fields';
import { RANGES } from '../../output/settings';
import { isAddress } from '../host';
import { SYNC_PORT } from '../protocols';
import { PORT } from '../settings';

const INPUT_PROTOCOLS = ['wled', 'raw', 'ddp'] as const;
export type InputProtocol = (typeof INPUT_PROTOCOLS)[number];

/** One address, or a network of them. */
export interface Subnet {
  readonly address: string;
  readonly prefix: number;
}

export interface InputSettings {
  readonly bind: string;
  readonly port: number;
  readonly protocol: InputProtocol;
  /** Empty admits everyone. */
  readonly senders: readonly Subnet[];
  /** Raw packets do not say how many channels they have. */
  readonly rgbw: boolean;
  /** Fixes the length of frames, which is otherwise what the sender has painted. */
  readonly ledCount?: number;
  readonly fps: number;
  /** Milliseconds of silence that end a stream, in place of what the sender asks for. */
  readonly timeout?: number;
}

const SILENCE = { min: 0, max: 86_400 };
const MOST_SENDERS = 256;

export function readInputSettings(fields: Fields): InputSettings {
  const seconds = fields.number('timeout', SILENCE);
  return {
    bind: fields.read('bind', 'an IP address of this computer', addressIn) ?? '0.0.0.0',
    port: fields.number('port', PORT) ?? SYNC_PORT,
    protocol: fields.choice('protocol', INPUT_PROTOCOLS) ?? 'wled',
    senders:
      fields.read(
        'senders',
        'IP addresses or networks, such as 192.0.2.7, 192.0.2.0/24',
        subnetsIn,
      ) ?? [],
    rgbw: fields.boolean('rgbw') ?? false,
    ledCount: fields.number('ledCount', RANGES.ledCount),
    fps: fields.number('fps', RANGES.fps) ?? 120,
    timeout: seconds === undefined ? undefined : seconds * 1000 || Infinity,
  };
}

function addressIn(value: unknown): string | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  if (text === 'localhost') return '127.0.0.1';
  return isAddress(text) ? text : undefined;
}

function subnetsIn(value: unknown): Subnet[] | undefined {
  const entries: unknown =
    typeof value === 'string' ? value.split(/[\s,;]+/).filter(Boolean) : value;
  if (!Array.isArray(entries) || entries.length > MOST_SENDERS) return undefined;
  const subnets = entries.map(subnetIn);
  return subnets.every((subnet) => subnet !== undefined) ? subnets : undefined;
}

function subnetIn(entry: unknown): Subnet | undefined {
  const match = typeof entry === 'string' ? /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry) : null;
  const address = addressIn(match?.[1]);
  if (!address) return undefined;
  const bits = address.includes(':') ? 128 : 32;
  const prefix = Number(match?.[2] ?? bits);
  return prefix <= bits ? { address, prefix } : undefined;
}
