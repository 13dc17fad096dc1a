import { randomInt } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { Chip, type Hardware, type LiveMode, type SimClock, type State } from './chip';
import { ddpReceiver } from './ddp-port';
import { dmxReceiver } from './dmx-port';
import { answer, HTTP_FAULTS, type HttpBehavior, type HttpRequest } from './json-api';
import { type Listener, listenHttp, listenUdp } from './network';
import { quirksOf } from './quirks';
import { FACTORY_SETTINGS, FREE_PORTS, type Ports, type Settings, WLED_PORTS } from './settings';
import { rawReceiver, type Receiver, syncReceiver } from './sync-port';

export interface VirtualWledOptions extends Partial<Settings> {
  /** Decides the quirks. Default 16.0.1. */
  version?: string;
  /** Default 60, or as many as `matrix` has. */
  ledCount?: number;
  rgbw?: boolean;
  /** Default 127.0.0.1, or with `fixedPorts` a random address in 127.0.0.0/8 (Linux only). */
  host?: string;
  /** Listens on WLED's real UDP ports in place of free ones. */
  fixedPorts?: boolean;
  ports?: Partial<Ports>;
  http?: HttpBehavior;
  clock?: SimClock;
}

interface Events {
  /** The strip was shown, by a stream or by WLED's own effect. */
  frame: [pixels: Buffer];
  /** A datagram arrived and was not lost. */
  packet: [datagram: Buffer, port: keyof Ports];
  request: [request: HttpRequest];
}

const REAL_TIME: SimClock = {
  now: (): number => performance.now(),
  after(milliseconds, callback): { cancel(): void } {
    const timeout = setTimeout(callback, milliseconds);
    return { cancel: (): void => clearTimeout(timeout) };
  },
};

/** A WLED on this machine that receives as the real one does. It imports none of our encoders. */
export class VirtualWled extends EventEmitter<Events> {
  host: string;
  readonly ports: Ports;
  readonly settings: Settings;
  readonly ledCount: number;
  readonly channels: 3 | 4;
  /** What was last shown, in wire order, before WLED's brightness and gamma. */
  pixels: Buffer;
  http: HttpBehavior;
  /** Packet loss: a datagram for which this answers true never arrives. */
  loses: (datagram: Buffer) => boolean = () => false;
  crashes = 0;
  /** How often other WLEDs were told to follow a change of power or brightness. */
  notifications = 0;
  private readonly hardware: Hardware;
  private chip: Chip;
  private readonly open: Listener[] = [];

  constructor(options: VirtualWledOptions) {
    super();
    const { version = '16.0.1', ledCount, rgbw, host, fixedPorts, ports, ...rest } = options;
    const { http = 'ok', clock = REAL_TIME, ...settings } = rest;
    this.host = host ?? (fixedPorts ? ownLoopbackAddress() : '127.0.0.1');
    this.ports = { ...(fixedPorts ? WLED_PORTS : FREE_PORTS), ...ports };
    this.settings = { ...FACTORY_SETTINGS, ...settings };
    const { matrix } = this.settings;
    this.ledCount = ledCount ?? (matrix ? matrix.width * matrix.height : 60);
    this.channels = rgbw ? 4 : 3;
    this.pixels = Buffer.alloc(this.ledCount * this.channels);
    this.http = http;
    this.hardware = {
      version,
      quirks: quirksOf(version),
      ledCount: this.ledCount,
      channels: this.channels,
      settings: this.settings,
      clock,
      onShow: (pixels): void => this.display(pixels),
      onNotify: (): void => {
        this.notifications++;
      },
      onCrash: (): void => {
        this.crashes++;
        this.chip.exitRealtime();
      },
    };
    this.chip = new Chip(this.hardware);
  }

  get state(): Readonly<State> {
    return this.chip.state;
  }

  /** The protocol of the running stream, if there is one. */
  get live(): LiveMode | undefined {
    return this.chip.stream?.mode;
  }

  /** `pixels` as the eye gets them, after WLED's gamma, auto-white, brightness and power. */
  get light(): Uint8Array {
    const { dimming, streaming } = this.chip;
    const gamma = streaming && this.settings.realtimeGamma ? this.hardware.quirks.defaultGamma : 1;
    const pixels = this.channels === 4 ? withAutoWhite(this.pixels, this.settings) : this.pixels;
    return pixels.map((value) => Math.round(255 * (value / 255) ** gamma * dimming));
  }

  /** The channels of one LED in `pixels`. */
  pixel(index: number): number[] {
    return [...this.pixels.subarray(index * this.channels, (index + 1) * this.channels)];
  }

  /** Does what the user would in WLED's own app: `{ lor: 1 }`, `{ on: false }`, `{ bri: 9 }`. */
  command(state: Record<string, unknown>): void {
    this.chip.command(state);
  }

  /** Boots on the ports it had before, and on a new address if one is given. */
  async powerOn(host = this.host): Promise<void> {
    this.host = host;
    this.chip = new Chip(this.hardware);
    this.chip.showOwnEffect();
    try {
      await this.listen(this.chip);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  /** Goes dark and closes every port, so that senders get ICMP errors. */
  async powerOff(): Promise<void> {
    await this.close();
    this.display(Buffer.alloc(this.pixels.length));
  }

  async reboot(host = this.host): Promise<void> {
    await this.powerOff();
    await this.powerOn(host);
  }

  async close(): Promise<void> {
    this.chip.halt();
    await Promise.all(this.open.splice(0).map((listener) => listener.close()));
  }

  private async listen(chip: Chip): Promise<void> {
    const { quirks } = this.hardware;
    const sync = syncReceiver(chip);
    await this.receiveOn('sync', sync);
    if (quirks.secondSyncPort) await this.receiveOn('sync2', sync);
    await this.receiveOn('raw', rawReceiver(chip));
    if (quirks.ddp) await this.receiveOn('ddp', ddpReceiver(chip));
    await this.receiveOn('dmx', dmxReceiver(chip));
    const server = await listenHttp(this.host, this.ports.http, (request, response) => {
      this.emit('request', request);
      if (this.http === 'ok') answer(chip, this.ports, request, response);
      else HTTP_FAULTS[this.http](response);
    });
    this.keep('http', server);
  }

  private async receiveOn(name: keyof Ports, receive: Receiver): Promise<void> {
    const socket = await listenUdp(this.host, this.ports[name], (datagram, sender) => {
      if (this.loses(datagram)) return;
      this.emit('packet', datagram, name);
      receive(datagram, sender);
    });
    this.keep(name, socket);
  }

  private keep(name: keyof Ports, listener: Listener): void {
    this.ports[name] = listener.port;
    this.open.push(listener);
  }

  private display(pixels: Buffer): void {
    this.pixels = pixels;
    this.emit('frame', pixels);
  }
}

export async function startVirtualWled(options: VirtualWledOptions = {}): Promise<VirtualWled> {
  const wled = new VirtualWled(options);
  await wled.powerOn();
  return wled;
}

function withAutoWhite(rgbw: Buffer, { autoWhite }: Settings): Buffer {
  if (autoWhite === 'none') return rgbw;
  const result = Buffer.alloc(rgbw.length);
  for (let at = 0; at < rgbw.length; at += 4) {
    const rgb = [...rgbw.subarray(at, at + 3)];
    const white = autoWhite === 'max' ? Math.max(...rgb) : Math.min(...rgb);
    result.set(
      [...rgb.map((value) => (autoWhite === 'accurate' ? value - white : value)), white],
      at,
    );
  }
  return result;
}

/** One of 16 million, so that tests which run side by side can all use the same ports. */
export function ownLoopbackAddress(): string {
  return `127.${randomInt(1, 255)}.${randomInt(256)}.${randomInt(1, 255)}`;
}
