import { InputError } from '../base/errors';
import type { Channels } from '../frame/frame';
import type { Pace, StripShape } from '../output/link';
import { type Device, DMX_MODE, isAtLeast } from './device';
import { dmxCapacity, type DmxPatch, USUAL_PRIORITY } from './encode/dmx';
import { BYTES_PER_PART } from './encode/packet';
import { FACTORY_TIMEOUT, hasTimeoutByte, type Protocol, PROTOCOLS, SYNC_PORT } from './protocols';
import type { WledSettings } from './settings';

export interface Route {
  readonly protocol: Protocol;
  readonly port: number;
}

/** On these ports `auto` has no choice. Any other that the user gives is taken for a sync port. */
const PROTOCOLS_WITH_OWN_PORT = ['ddp', 'raw', 'e131', 'artnet'] as const;
/** WLED shows DDP and DMX frames no closer than 15 ms, and mixes those that come faster. */
const SHORTEST_INTERVAL = 16;
const LONGEST_KEEP_ALIVE = 1000;
/** So that one lost repeat does not end the stream. */
const REPEATS_PER_TIMEOUT = 2.5;
/** What one packet holds in all protocols that have no lower limit. */
const ASSUMED_LED_COUNT = 480;

/** How to send, given the user's settings and what is known of the device, if anything. */
export class Plan {
  /** The channels that packets must have, whatever the frames hold, if protocol or device fix them. */
  readonly fixedChannels: Channels | undefined;
  /** The protocol, unless it is ours to choose. */
  private readonly forced: Protocol | undefined;
  private readonly mayUseDdp: boolean;
  /** The channels that the stage is to render, unless the frames decide. */
  private readonly stageChannels: Channels | undefined;

  constructor(
    readonly settings: WledSettings,
    readonly device?: Device,
  ) {
    const { protocol, port } = settings;
    this.forced =
      protocol === 'auto'
        ? PROTOCOLS_WITH_OWN_PORT.find((name) => PROTOCOLS[name].port === port)
        : protocol;
    this.mayUseDdp = port === undefined && this.supports('ddp');
    this.fixedChannels = this.findFixedChannels();
    this.stageChannels = this.findStageChannels();
  }

  get assumedLedCount(): number {
    return Math.min(ASSUMED_LED_COUNT, PROTOCOLS[this.forced ?? 'drgb'].maxLeds);
  }

  /** The strip as far as it is known before any frame has come. */
  get expectedShape(): StripShape {
    return { ledCount: this.expectedLedCount, channels: this.channelsFor(4) };
  }

  /** Where exit packets and commands go. */
  get syncPort(): number {
    const { protocol, port } = this.routeFor({ ledCount: 1, channels: 3 });
    if (PROTOCOLS[protocol].listener === 'sync') return port;
    return this.device?.info.syncPort ?? SYNC_PORT;
  }

  /** Whether frames begin with the dimmer channel of "Dimmer + Multi RGB". */
  get sendsDimmer(): boolean {
    return this.sendsDmx && this.device?.config?.dmx.mode === DMX_MODE.dimmerRgb;
  }

  /** Whether the picture must be sent anew: it takes another shape or way, or is seen again. */
  differsFrom(other: Plan): boolean {
    const summaryOf = ({ device }: Plan): string =>
      JSON.stringify([{ ...device?.info, uptime: 0 }, device?.config, device?.state?.overridden]);
    return summaryOf(this) !== summaryOf(other);
  }

  /** Whether the device's release takes a protocol. An unknown device is believed to. */
  supports(protocol: Protocol): boolean {
    const { since } = PROTOCOLS[protocol];
    return !since || !this.device || isAtLeast(this.device.info, since);
  }

  channelsFor(wanted: Channels): Channels {
    return this.stageChannels ?? wanted;
  }

  routeFor(shape: StripShape): Route {
    const protocol = this.forced ?? this.choose(shape);
    return { protocol, port: this.settings.port ?? this.portFor(protocol) };
  }

  checkFits(shape: StripShape): void {
    if (!this.forced) return;
    const { label, maxLeds } = PROTOCOLS[this.forced];
    const most = this.sendsDmx ? this.dmxLimit(this.fixedChannels ?? shape.channels) : maxLeds;
    if (shape.ledCount <= most) return;
    const other = this.supports('ddp') ? 'ddp' : 'dnrgb';
    throw new InputError(
      `${shape.ledCount} LEDs are too many for ${label}, which carries ${most} to this device. ` +
        `${PROTOCOLS[other].label} fits: choose it as the protocol, or auto.`,
    );
  }

  paceFor(shape: StripShape): Pace {
    const config = this.device?.config;
    const { protocol } = this.routeFor(shape);
    const timeout = hasTimeoutByte(protocol)
      ? this.settings.timeout * 1000
      : (config?.timeout ?? FACTORY_TIMEOUT);
    // With these two, WLED shows the whole strip after every packet.
    const bytesPerLed = protocol === 'dnrgb' ? 3 : protocol === 'dnrgbw' ? 4 : 0;
    const shows = Math.max(1, Math.ceil((shape.ledCount * bytesPerLed) / BYTES_PER_PART));
    return {
      interval: Math.max(SHORTEST_INTERVAL, shows * (config?.showTime ?? 0)),
      slack: SHORTEST_INTERVAL / 2,
      keepAlive: Math.min(LONGEST_KEEP_ALIVE, timeout / REPEATS_PER_TIMEOUT),
    };
  }

  dmxPatch(channels: Channels, dimmer = 255): DmxPatch {
    const dmx = this.device?.config?.dmx;
    return {
      channels,
      universe: this.settings.universe ?? dmx?.universe ?? 1,
      address: dmx?.address,
      dimmer: this.sendsDimmer ? dimmer : undefined,
      priority: Math.max(USUAL_PRIORITY, dmx?.priority ?? 0),
    };
  }

  get sendsDmx(): boolean {
    return this.forced !== undefined && PROTOCOLS[this.forced].listener === 'dmx';
  }

  private get expectedLedCount(): number {
    return this.settings.ledCount ?? this.device?.info.ledCount ?? 1;
  }

  private findFixedChannels(): Channels | undefined {
    const dmx = this.device?.config?.dmx;
    if (this.sendsDmx && dmx) return dmx.mode === DMX_MODE.rgbw ? 4 : 3;
    return this.forced && PROTOCOLS[this.forced].channels;
  }

  private findStageChannels(): Channels | undefined {
    const { device, forced, fixedChannels } = this;
    if (device?.info.discardsWhite) return 3;
    if (fixedChannels || !device) return fixedChannels;
    const protocol = forced ?? this.choose({ ledCount: this.expectedLedCount, channels: 4 });
    const carriesWhite =
      protocol === 'ddp' ? isAtLeast(device.info, '0.14.0') : this.supports(protocol);
    return device.info.rgbw && carriesWhite ? undefined : 3;
  }

  /** One packet cannot tear and carries its own timeout. Past that, only DDP shows frames whole. */
  private choose({ ledCount, channels }: StripShape): Protocol {
    const single = channels === 4 ? 'drgbw' : 'drgb';
    const fits = ledCount <= PROTOCOLS[single].maxLeds;
    if (this.mayUseDdp && (!fits || this.device?.config?.realtime === false)) return 'ddp';
    if (fits) return single;
    return channels === 4 ? 'dnrgbw' : 'dnrgb';
  }

  private portFor(protocol: Protocol): number {
    const { listener, port } = PROTOCOLS[protocol];
    if (protocol === 'tpm2net') return this.device?.config?.secondSyncPort ?? port;
    if (listener === 'sync') return this.device?.info.syncPort ?? port;
    // WLED takes E1.31 and Art-Net on the one port that is set there.
    return listener === 'dmx' ? (this.device?.config?.dmx.port ?? port) : port;
  }

  private dmxLimit(channels: Channels): number {
    if (!this.device) return Infinity;
    const { info, config } = this.device;
    const few = info.esp8266 || !isAtLeast(info, '0.13.0');
    return dmxCapacity(this.dmxPatch(channels), few ? 9 : config?.ethernet === false ? 12 : 20);
  }
}

/** WLED's 0 to 255 for a percentage. Only 0 % gives 0, which switches it off. */
export function levelOf(percent: number): number {
  return percent > 0 ? Math.max(1, Math.round((percent * 255) / 100)) : 0;
}
