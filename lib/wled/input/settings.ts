import * as field from '../../base/field-kinds';
import type { Fields, ValuesOf } from '../../base/fields';
import { LED_COUNT_FIELD, RANGES } from '../../output/settings';
import { isAddress } from '../host';
import { SYNC_PORT } from '../protocols';
import { PORT } from '../settings';

export const INPUT_FIELDS = {
  protocol: field.choice('Protocol', {
    icon: 'exchange',
    choices: { wled: 'WLED (DRGB, DNRGB, WARLS, TPM2.NET)', ddp: 'DDP', raw: 'Hyperion raw' },
    default: 'wled',
  }),
  rgbw: field.flag('Each LED has a fourth byte for white', { when: { protocol: ['raw'] } }),
  port: field.number('UDP port', { ...PORT, default: SYNC_PORT }),
  httpPort: field.number('HTTP port', {
    ...PORT,
    placeholder: 'none',
    hint: 'With 80 here, Hyperion, HyperHDR and LedFx can add this computer as a WLED.',
  }),
  announce: field.flag('Let programs find it on the network (mDNS)', {
    when: { httpPort: (port) => port !== undefined },
  }),
  ...field.group(field.MORE, {
    senders: field.parsed('Only from', {
      icon: 'filter',
      placeholder: 'anyone',
      accepted: 'IP addresses or networks, such as 192.0.2.7, 192.0.2.0/24',
      parse: subnetsIn,
      hint: 'IP addresses or networks, with commas between them.',
    }),
    bind: field.parsed('Listen on', {
      icon: 'globe',
      placeholder: 'every IPv4 address',
      accepted: 'an IP address of this computer',
      parse: addressIn,
      default: '0.0.0.0',
    }),
    ledCount: LED_COUNT_FIELD,
    fps: field.frameRate({ ...RANGES.fps, default: 120 }),
    timeout: field.number('Hold', {
      ...field.SECONDS,
      max: 86_400,
      placeholder: 'automatic',
      hint: 'After this much silence the node sends "release". Automatic is what the sender asks for, or else 2.5; 0 is never.',
    }),
  }),
};

export type InputProtocol = ValuesOf<typeof INPUT_FIELDS>['protocol'];

/** One address, or a network of them. */
export interface Subnet {
  readonly address: string;
  readonly prefix: number;
}

export interface InputSettings {
  readonly bind: string;
  readonly port: number;
  readonly protocol: InputProtocol;
  /** Where it answers as a WLED, if it does. */
  readonly httpPort?: number;
  readonly announce: boolean;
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

const MOST_SENDERS = 256;

export function readInputSettings(fields: Fields): InputSettings {
  const { senders, timeout, ...asSaved } = fields.readAll(INPUT_FIELDS);
  return {
    ...asSaved,
    senders: senders ?? [],
    timeout: timeout === undefined ? undefined : timeout * 1000 || Infinity,
  };
}

function addressIn(value: unknown): string | undefined {
  const text = typeof value === 'string' ? value.trim() : '';
  if (text === 'localhost') return '127.0.0.1';
  return isAddress(text) ? text : undefined;
}

function subnetsIn(value: unknown): Subnet[] | undefined {
  // The dialog shows a saved list as JSON.
  const entries: unknown =
    typeof value === 'string' ? value.split(/[\s,;[\]"]+/).filter(Boolean) : value;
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
