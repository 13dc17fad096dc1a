import type { Levels } from './command';
import { type DeviceState, readState } from './device';
import type { JsonApi } from './net/json-api';

/** No notice to the WLEDs that follow this one. */
export const ALONE = { udpn: { nn: true } };
/** And no fade, which WLED's own effect would be seen in. */
const AT_ONCE_AND_ALONE = { tt: 0, ...ALONE };

export interface LoanOptions {
  readonly api: JsonApi;
  /** What the stream should have now. No `bri` leaves the level as it is. */
  wanted(): Levels;
  /** The state that is to be put back has been read. */
  onFound(state: DeviceState): void;
  onSet(): void;
  onRestored(): void;
}

/** Sets WLED's master brightness for the length of a stream, and then puts back what it found. */
export class BrightnessLoan {
  /** Whether the device has what `wanted` gave. */
  isSet = false;
  private found: Required<Levels> | undefined;
  private level: number | undefined;
  private next: { address: string; streaming: boolean } | undefined;
  private work: Promise<void> | undefined;
  private commands = 0;

  constructor(private readonly options: LoanOptions) {}

  /** Whether there is, or may be in a moment, something to put back. */
  get isOpen(): boolean {
    return this.found !== undefined || this.work !== undefined;
  }

  /** Brings the device into line. What fails is tried again at the next call. */
  update(address: string, streaming: boolean): void {
    this.next = { address, streaming };
    this.work ??= this.catchUp().finally(() => (this.work = undefined));
  }

  /** For a new stream, or a device that has rebooted. */
  renew(): void {
    this.isSet = false;
  }

  /** What a command sets during the stream stays after it. */
  noteCommand({ on, bri }: Levels): void {
    this.commands++;
    this.found &&= { on, bri: bri !== undefined && bri > 0 ? bri : this.found.bri };
  }

  /** The command that puts back what was found and ends the stream, both in one step. */
  restoration({ on, brightness }: DeviceState): object | undefined {
    // What the user has chosen in the meantime stands.
    if (!this.found || brightness !== this.level) return undefined;
    return { on: this.found.on && on, bri: this.found.bri, live: false, ...AT_ONCE_AND_ALONE };
  }

  async settled(): Promise<void> {
    await this.work;
  }

  private async catchUp(): Promise<void> {
    while (this.next) {
      const { address, streaming } = this.next;
      this.next = undefined;
      await (streaming ? this.borrow(address) : this.giveBack(address)).catch(() => undefined);
    }
  }

  private async borrow(address: string): Promise<void> {
    if (this.isSet) return;
    const { api } = this.options;
    const state = await this.stateAt(address);
    if (this.next?.streaming === false) return;
    if (!this.found || state.brightness !== this.level) {
      this.found = { on: state.on, bri: state.brightness };
    }
    this.options.onFound(state);
    // A command that went by UDP meanwhile may have been overtaken.
    for (let seen = -1; seen !== this.commands;) {
      seen = this.commands;
      const { on, bri = state.brightness } = this.options.wanted();
      this.level = bri;
      await api.setState(address, { on, bri, ...AT_ONCE_AND_ALONE });
    }
    this.isSet = true;
    this.options.onSet();
  }

  private async giveBack(address: string): Promise<void> {
    if (!this.found) return;
    const restoration = this.restoration(await this.stateAt(address));
    if (this.next?.streaming) return;
    this.isSet = false;
    if (restoration) await this.options.api.setState(address, restoration);
    this.found = undefined;
    if (restoration) this.options.onRestored();
  }

  private async stateAt(address: string): Promise<DeviceState> {
    const state = readState(await this.options.api.get(address, 'state'));
    if (!state) throw new Error('The state has no brightness.');
    return state;
  }
}
