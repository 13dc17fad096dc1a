/** What a user of WLED can set, and what survives a reboot. Tests may change it at any time. */
export interface Settings {
  name: string;
  mac: string;
  /** Ethernet is an ESP32 build that takes more universes. */
  board: 'esp8266' | 'esp32' | 'ethernet';
  /** Master brightness after a boot, 1 to 255. */
  bootBrightness: number;
  /** How long power and brightness fade, in milliseconds. */
  transition: number;
  /** What each preset holds of power and brightness. */
  presets: Record<number, { on?: boolean; bri?: number } | undefined>;
  /** How an RGBW strip's white is made. All but `none` discard the white that is received. */
  autoWhite: 'none' | 'brighter' | 'accurate' | 'max';
  /** "Brightness factor", in %. */
  brightnessFactor: number;
  /** How many LEDs hang on each WS2812 data pin; left out of /json/cfg when empty. */
  outputs: number[];
  /** One panel from the top left, in rows. Any further LEDs follow it as a strip. */
  matrix: { width: number; height: number; serpentine: boolean } | undefined;
  /** "Respect LED maps": whether streams are mapped onto the matrix's wiring. */
  respectLedMaps: boolean;
  /** "Receive UDP realtime". */
  realtime: boolean;
  /** In milliseconds, for protocols without a timeout byte. 65000 is for ever. */
  timeout: number;
  forceMaxBrightness: boolean;
  /** Whether WLED applies its own gamma to streams. */
  realtimeGamma: boolean;
  offset: number;
  universe: number;
  dmxAddress: number;
  /** 4 is RGB, 5 a dimmer and RGB, 6 RGBW. The other modes paint nothing here. */
  dmxMode: number;
  skipOutOfSequence: boolean;
  /** E1.31 packets of a lower priority are dropped. */
  e131Priority: number;
  /** What WLED's own effect shows outside a stream: R, G, B. */
  ownColor: readonly number[];
}

export const FACTORY_SETTINGS: Readonly<Settings> = {
  name: 'Virtual WLED',
  mac: '02005e10abcd',
  board: 'esp32',
  bootBrightness: 128,
  transition: 750,
  presets: {},
  autoWhite: 'none',
  brightnessFactor: 100,
  outputs: [],
  matrix: undefined,
  respectLedMaps: true,
  realtime: true,
  timeout: 2500,
  forceMaxBrightness: false,
  realtimeGamma: false,
  offset: 0,
  universe: 1,
  dmxAddress: 1,
  dmxMode: 4,
  skipOutOfSequence: false,
  e131Priority: 0,
  ownColor: [255, 160, 0],
};

export interface Ports {
  http: number;
  /** WARLS to DNRGBW, TPM2.NET and commands. */
  sync: number;
  /** The same parser as `sync`. */
  sync2: number;
  raw: number;
  ddp: number;
  /** E1.31 and Art-Net. */
  dmx: number;
}

export const FREE_PORTS: Readonly<Ports> = { http: 0, sync: 0, sync2: 0, raw: 0, ddp: 0, dmx: 0 };

/** HTTP stays on a free port, since only root may listen on 80. */
export const WLED_PORTS: Readonly<Ports> = {
  http: 0,
  sync: 21324,
  sync2: 65506,
  raw: 19446,
  ddp: 4048,
  dmx: 5568,
};
