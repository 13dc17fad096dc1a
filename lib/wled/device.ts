import { numberIn } from '../base/fields';
import { isRecord } from '../base/values';
import { RANGES } from '../output/settings';
import { PORT } from './settings';

/** From /json/info. */
export interface DeviceInfo {
  readonly name: string;
  readonly version: string;
  /** The version as one number that sorts; Infinity where it could not be read. */
  readonly release: number;
  readonly mac: string;
  /** Of a matrix, its whole rectangle with any gaps, or all LEDs if a strip follows it. */
  readonly ledCount: number;
  readonly matrix?: { readonly width: number; readonly height: number };
  readonly rgbw: boolean;
  /** Auto-white makes the white from the colours, in place of the one that is sent. */
  readonly discardsWhite: boolean;
  readonly esp8266: boolean;
  readonly syncPort?: number;
  /** In seconds. */
  readonly uptime?: number;
}

/** From /json/state. */
export interface DeviceState {
  readonly on: boolean;
  /** 0 to 255. WLED gives the last level above 0 while it is off. */
  readonly brightness: number;
  readonly overridden: boolean;
  /** How long its own fades take, in tenths of a second. */
  readonly fadeTime?: number;
}

/** From /json/cfg, which WLED has had since 0.13. */
export interface DeviceConfig {
  readonly realtime: boolean;
  readonly ownGamma: boolean;
  readonly forcesBrightness: boolean;
  readonly brightnessFactor: number;
  readonly offset: number;
  /** "Respect LED maps". Before 0.15 there is no such setting, and maps always apply. */
  readonly mapsStream: boolean;
  /** Milliseconds, for protocols without a timeout byte. */
  readonly timeout: number;
  readonly secondSyncPort?: number;
  readonly ethernet: boolean;
  /** Milliseconds that the slowest WS2812-like data pin takes for a frame, or 0. */
  readonly showTime: number;
  readonly dmx: {
    readonly port?: number;
    readonly universe: number;
    readonly address: number;
    readonly mode: number;
    /** E1.31 below this priority is dropped. */
    readonly priority: number;
  };
}

/** All that a WLED has told of itself. */
export interface Device {
  readonly info: DeviceInfo;
  readonly state?: DeviceState;
  readonly config?: DeviceConfig;
}

export const DMX_MODE = { rgb: 4, dimmerRgb: 5, rgbw: 6 };

const WHITE_CAPABILITY = 2;
const ONE_WIRE_TYPES = { min: 16, max: 39 };
/** Microseconds for one LED, by WLED's number for its type. Most take 30: 24 bits at 800 kHz. */
const SLOW_TYPES = new Map<unknown, number>([
  [24, 60], // WS2811 at 400 kHz
  [26, 60], // UCS8903
  [28, 60], // FW1906
  [29, 80], // UCS8904
  [30, 40], // SK6812 RGBW
  [31, 40], // TM1814
  [32, 50], // WS2805
  [34, 100], // SM16825
]);
const LONGEST_TEXT = 64;

export function isAtLeast({ release }: DeviceInfo, version: string): boolean {
  return release >= releaseOf(version);
}

/** Undefined unless the reply is a WLED's. Anything in it may be missing or of another type. */
export function readInfo(reply: unknown): DeviceInfo | undefined {
  const info = section(reply);
  const leds = section(info.leds);
  const ledCount = numberIn(leds.count, RANGES.ledCount);
  if (ledCount === undefined) return undefined;
  const version = text(info.ver);
  const capabilities = whole(leds.lc, 0, 255);
  const takesWhite = ((capabilities ?? 0) & WHITE_CAPABILITY) !== 0;
  return {
    name: text(info.name),
    version,
    release: releaseOf(version),
    mac: text(info.mac),
    ledCount,
    matrix: readMatrix(section(leds.matrix), ledCount),
    rgbw: leds.rgbw === true || takesWhite,
    discardsWhite: leds.rgbw === true && capabilities !== undefined && !takesWhite,
    esp8266: info.arch === 'esp8266',
    syncPort: numberIn(info.udpport, PORT),
    uptime: whole(info.uptime, 0, Number.MAX_SAFE_INTEGER),
  };
}

export function readState(reply: unknown): DeviceState | undefined {
  const { on, bri, lor, transition } = section(reply);
  const brightness = whole(bri, 0, 255);
  if (brightness === undefined) return undefined;
  const overridden = lor === 1 || lor === 2;
  return { on: on !== false, brightness, overridden, fadeTime: whole(transition, 1, 65_535) };
}

export function readConfig(reply: unknown): DeviceConfig | undefined {
  const root = section(reply);
  const { live, sync } = section(root.if);
  if (!isRecord(live)) return undefined;
  const light = section(root.light);
  const dmx = section(live.dmx);
  return {
    realtime: live.en !== false,
    ownGamma: live['no-gc'] === false && section(light.gc).col !== 1,
    forcesBrightness: live.maxbri === true,
    brightnessFactor: whole(light['scale-bri'], 0, 255) ?? 100,
    offset: whole(live.offset, -65_535, 65_535) ?? 0,
    mapsStream: live.rlm !== false,
    timeout: (whole(live.timeout, 1, 650) ?? 25) * 100,
    secondSyncPort: numberIn(section(sync).port1, PORT),
    ethernet: isRecord(root.eth),
    showTime: showTimeOf(section(section(root.hw).led).ins),
    dmx: {
      port: numberIn(live.port, PORT),
      universe: whole(dmx.uni, 0, 63_999) ?? 1,
      address: whole(dmx.addr, 1, 510) ?? 1,
      mode: whole(dmx.mode, 0, 255) ?? DMX_MODE.rgb,
      priority: whole(dmx.e131prio, 0, 255) ?? 0,
    },
  };
}

function readMatrix({ w, h }: Record<string, unknown>, ledCount: number): DeviceInfo['matrix'] {
  const [width, height] = [whole(w, 1, ledCount), whole(h, 1, ledCount)];
  return width && height && width * height <= ledCount ? { width, height } : undefined;
}

function showTimeOf(outputs: unknown): number {
  if (!Array.isArray(outputs)) return 0;
  return outputs
    .map(section)
    .filter(({ type }) => numberIn(type, ONE_WIRE_TYPES) !== undefined)
    .map(({ type, len }) => (numberIn(len, RANGES.ledCount) ?? 0) * (SLOW_TYPES.get(type) ?? 30))
    .reduce((longest, microseconds) => Math.max(longest, microseconds / 1000), 0);
}

/** "0.15.0-b3" counts as 0.15.0. */
function releaseOf(version: string): number {
  const [major, minor = 0, patch = 0] = version.split('.').map((part) => parseInt(part, 10));
  return Number.isNaN(major) ? Infinity : major * 1e6 + (minor || 0) * 1e3 + (patch || 0);
}

function section(value: unknown): Record<string, unknown> {
  return isRecord(value) ? value : {};
}

function whole(value: unknown, min: number, max: number): number | undefined {
  return numberIn(value, { min, max, whole: true });
}

function text(value: unknown): string {
  return typeof value === 'string' ? value.slice(0, LONGEST_TEXT) : '';
}
