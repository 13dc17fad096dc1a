import { type Channels, MAX_LEDS } from '../frame/frame';

/** An ESP32 reads no more of a datagram than this, although WLED itself would take 1472. */
export const LARGEST_DATAGRAM = 1460;

/** WLED's "UDP port", which takes its own five packet types, TPM2.NET and commands. */
export const SYNC_PORT = 21324;

/** How long WLED waits, in milliseconds, after a packet that has no timeout byte. */
export const FACTORY_TIMEOUT = 2500;

export interface ProtocolFacts {
  readonly label: string;
  readonly port: number;
  /** Which of WLED's listeners takes it. "Receive UDP realtime" switches `sync` and `raw`. */
  readonly listener: 'sync' | 'raw' | 'ddp' | 'dmx';
  /** Absent where both RGB and RGBW can be sent. */
  readonly channels?: Channels;
  readonly maxLeds: number;
  /** The first WLED release that takes it, where older ones are still about. */
  readonly since?: string;
}

const sync = { port: SYNC_PORT, listener: 'sync' } as const;

const FACTS = {
  warls: { label: 'WARLS', ...sync, channels: 3, maxLeds: 256 },
  drgb: { label: 'DRGB', ...sync, channels: 3, maxLeds: 486 },
  drgbw: { label: 'DRGBW', ...sync, channels: 4, maxLeds: 364 },
  dnrgb: { label: 'DNRGB', ...sync, channels: 3, maxLeds: MAX_LEDS, since: '0.9.1' },
  dnrgbw: { label: 'DNRGBW', ...sync, channels: 4, maxLeds: MAX_LEDS, since: '16.0.0' },
  ddp: { label: 'DDP', port: 4048, listener: 'ddp', maxLeds: MAX_LEDS, since: '0.13.0' },
  raw: { label: 'Hyperion raw', port: 19446, listener: 'raw', channels: 3, maxLeds: 486 },
  tpm2net: {
    label: 'TPM2.NET',
    ...sync,
    port: 65506,
    channels: 3,
    maxLeds: MAX_LEDS,
    since: '0.10.2',
  },
  e131: { label: 'E1.31', port: 5568, listener: 'dmx', maxLeds: MAX_LEDS },
  artnet: { label: 'Art-Net', port: 6454, listener: 'dmx', maxLeds: MAX_LEDS, since: '0.10.0' },
} as const;

export type Protocol = keyof typeof FACTS;
export const PROTOCOLS: Readonly<Record<Protocol, ProtocolFacts>> = FACTS;
export const PROTOCOL_NAMES = Object.keys(FACTS) as Protocol[];

/** Whether its packets say how long WLED is to wait for the next. */
export function hasTimeoutByte(protocol: Protocol): boolean {
  return PROTOCOLS[protocol].listener === 'sync' && protocol !== 'tpm2net';
}
