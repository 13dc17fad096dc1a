import { InputError } from '../base/errors';
import type { Fields } from '../base/fields';
import { RANGES } from '../output/settings';
import { HOST_FORMS, parseHost } from './host';
import { type Protocol, PROTOCOL_NAMES } from './protocols';

export interface WledSettings {
  readonly host: string;
  readonly httpPort: number;
  readonly protocol: Protocol | 'auto';
  readonly port?: number;
  readonly ledCount?: number;
  /** The timeout byte: seconds without a packet until WLED resumes its own effect. */
  readonly timeout: number;
  /** WARLS only. */
  readonly changesOnly: boolean;
  /** E1.31 and Art-Net only. */
  readonly universe?: number;
  /** WLED's master brightness while streaming, in %. */
  readonly brightness?: number;
}

export const PORT = { min: 1, max: 65_535, whole: true };

export const TIMEOUT = { min: 1, max: 255, whole: true };
/** Leaves room for the longest frame below Art-Net's last universe, 32767. */
export const UNIVERSE = { min: 0, max: 32_000, whole: true };
export const BRIGHTNESS = { min: 1, max: 100 };

export function readWledSettings(fields: Fields): WledSettings {
  const host = fields.read('host', HOST_FORMS, parseHost);
  if (!host) throw new InputError(`"host" is empty, but must be ${HOST_FORMS}.`);
  const protocol = fields.choice('protocol', ['auto', ...PROTOCOL_NAMES]) ?? 'auto';
  return {
    host: host.name,
    httpPort: host.httpPort ?? fields.number('httpPort', PORT) ?? 80,
    protocol,
    port: fields.number('port', PORT),
    ledCount: fields.number('ledCount', RANGES.ledCount),
    timeout: fields.number('timeout', TIMEOUT) ?? 2,
    changesOnly: fields.boolean('changesOnly') ?? false,
    universe: fields.number('universe', { ...UNIVERSE, min: protocol === 'e131' ? 1 : 0 }),
    brightness: fields.number('brightness', BRIGHTNESS),
  };
}
