import * as field from '../base/field-kinds';
import type { Fields } from '../base/fields';
import { MAX_LEDS } from '../frame/frame';
import { LED_COUNT_FIELD, STAGE_FIELDS } from '../output/settings';
import { HOST_FORMS, parseHost } from './host';
import { hasTimeoutByte, type Protocol, PROTOCOL_NAMES, PROTOCOLS } from './protocols';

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

export const PORT = { icon: 'plug', min: 1, max: 65_535, whole: true };
/** Leaves room for the longest frame below Art-Net's last universe, 32767. */
const UNIVERSE = { min: 0, max: 32_000, whole: true };

const PROTOCOL_LABELS = Object.fromEntries(
  PROTOCOL_NAMES.map((name) => {
    const { label, maxLeds } = PROTOCOLS[name];
    return [name, maxLeds < MAX_LEDS ? `${label} (up to ${maxLeds} LEDs)` : label];
  }),
) as Record<Protocol, string>;

export const WLED_FIELDS = {
  host: field.required(
    field.parsed('Host', {
      icon: 'globe',
      placeholder: 'name or IP address',
      accepted: HOST_FORMS,
      parse: parseHost,
    }),
  ),
  ...field.group('Length, brightness and colour', {
    ledCount: LED_COUNT_FIELD,
    brightness: field.number('Brightness', {
      ...field.PERCENT,
      min: 1,
      placeholder: 'as in WLED',
      hint: "WLED's own brightness while streaming. It is put back afterwards.",
    }),
    ...STAGE_FIELDS,
  }),
  ...field.group('Protocol and ports', {
    protocol: field.choice('Protocol', {
      icon: 'exchange',
      choices: { auto: 'Automatic (recommended)', ...PROTOCOL_LABELS },
      default: 'auto',
    }),
    changesOnly: field.flag('Send only the LEDs that change', { when: { protocol: ['warls'] } }),
    universe: field.number('First universe', {
      ...UNIVERSE,
      icon: 'th',
      placeholder: 'automatic',
      when: { protocol: PROTOCOL_NAMES.filter((name) => PROTOCOLS[name].listener === 'dmx') },
    }),
    timeout: field.number('Timeout', {
      ...field.SECONDS,
      min: 1,
      max: 255,
      whole: true,
      default: 2,
      when: { protocol: ['auto', ...PROTOCOL_NAMES.filter(hasTimeoutByte)] },
      hint: 'If Node-RED falls silent, WLED resumes its own effect after this. 255 is never.',
    }),
    port: field.number('UDP port', { ...PORT, placeholder: 'automatic' }),
    httpPort: field.number('HTTP port', { ...PORT, default: 80 }),
  }),
};

export function readWledSettings(fields: Fields): WledSettings {
  const { host, httpPort, protocol, port, ledCount, timeout, changesOnly, universe, brightness } =
    fields.readAll(WLED_FIELDS);
  return {
    host: host.name,
    httpPort: host.httpPort ?? httpPort,
    protocol,
    port,
    ledCount,
    timeout,
    changesOnly,
    // E1.31 has no universe 0.
    universe: protocol === 'e131' ? fields.number('universe', { ...UNIVERSE, min: 1 }) : universe,
    brightness,
  };
}
