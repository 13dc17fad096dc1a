import type { Clock, Timer } from '../base/clock';
import { BrightnessLoan } from './brightness-loan';
import type { StateCommand } from './command';
import { isAtLeast } from './device';
import { encodeExit } from './encode/realtime';
import type { Monitor } from './monitor';
import type { JsonApi } from './net/json-api';
import type { Transport } from './net/transport';
import { levelOf, type Plan } from './plan';

export interface ControlOptions {
  readonly api: JsonApi;
  readonly transport: Transport;
  readonly monitor: Monitor;
  readonly clock: Clock;
  /** In %, while streaming. */
  readonly brightness: number | undefined;
  plan(): Plan;
  /** An exit may have arrived after the next stream began. */
  onPictureLost(): void;
}

const EXIT_REPEAT = 100;
/** How long a device may hold up a deploy. */
const LONGEST_FAREWELL = 3000;

/** All that is said to the device besides frames: commands, and the start and end of a stream. */
export class Control {
  private streaming = false;
  private exitRepeat: Pause | undefined;
  private httpExit: Promise<void> | undefined;
  private readonly loan: BrightnessLoan | undefined;

  constructor(private readonly options: ControlOptions) {
    const { api, brightness } = options;
    this.loan = brightness === undefined ? undefined : new BrightnessLoan(api, levelOf(brightness));
  }

  beginStream(): void {
    this.streaming = true;
    this.keepUp(false);
  }

  endStream(): void {
    this.streaming = false;
    this.sendUdp(encodeExit());
    // The exit may be lost, or change places with a frame on another port: the last word is repeated.
    this.exitRepeat?.cancel();
    this.exitRepeat = pause(this.options.clock, EXIT_REPEAT, () => {
      if (this.streaming) this.options.onPictureLost();
      else this.sendUdp(encodeExit());
    });
    const { address } = this.options.monitor;
    if (this.realtimeIsOff && address) this.httpExit ??= this.exitByHttp(address);
    this.keepUp(false);
  }

  /** Catches up on the brightness. `returned`: the device may have forgotten it. */
  keepUp(returned: boolean): void {
    const { address, device, contact } = this.options.monitor;
    if (returned) this.loan?.renew();
    if (address === undefined || !device || contact.kind === 'unreachable') return;
    this.loan?.update(address, this.streaming);
  }

  /** By UDP, which needs no HTTP and reaches a broadcast address, unless WLED would not listen. */
  async send(command: StateCommand): Promise<void> {
    const { address, device, contact } = this.options.monitor;
    // A device that has never answered may merely have its HTTP behind a firewall.
    if (address === undefined || (device && contact.kind === 'unreachable')) {
      throw new Error(
        `${this.options.plan().settings.host} is unreachable, so the command was not sent.`,
      );
    }
    const needsHttp = device && !isAtLeast(device.info, this.realtimeIsOff ? '16.0.0' : '0.11.0');
    if (!needsHttp) this.sendUdp(Buffer.from(JSON.stringify(command)));
    else await this.options.api.setState(address, command);
  }

  /** Waits for what `endStream` has set going. */
  async settle(): Promise<void> {
    const patience = pause(this.options.clock, LONGEST_FAREWELL);
    const farewell = Promise.all([this.exitRepeat?.over, this.httpExit, this.loan?.settled()]);
    await Promise.race([farewell, patience.over]);
    patience.cancel();
  }

  /** WLED then takes DDP and DMX frames, but not the packet that ends them. */
  private get realtimeIsOff(): boolean {
    return this.options.monitor.device?.config?.realtime === false;
  }

  private sendUdp(packet: Buffer): void {
    this.options.transport.sendControl(this.options.plan().syncPort, packet);
  }

  private async exitByHttp(address: string): Promise<void> {
    // If this fails, WLED's own timeout ends the stream.
    await this.options.api.setState(address, { live: false }).catch(() => undefined);
    this.httpExit = undefined;
    if (this.streaming) this.options.onPictureLost();
  }
}

interface Pause extends Timer {
  /** Resolves when the time is up or the pause is cancelled. */
  readonly over: Promise<void>;
}

function pause(clock: Clock, milliseconds: number, then?: () => void): Pause {
  let end: () => void;
  const over = new Promise<void>((resolve) => (end = resolve));
  const timer = clock.after(milliseconds, () => {
    end();
    then?.();
  });
  return {
    over,
    cancel(): void {
      timer.cancel();
      end();
    },
  };
}
