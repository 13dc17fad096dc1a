import { type DeviceState, readState } from './device';
import type { JsonApi } from './net/json-api';

/** Sets WLED's master brightness for the length of a stream, and then puts back what it found. */
export class BrightnessLoan {
  private found: DeviceState | undefined;
  private applied = false;
  private wanted: { address: string; streaming: boolean } | undefined;
  private work: Promise<void> | undefined;

  constructor(
    private readonly api: JsonApi,
    private readonly level: number,
  ) {}

  /** Brings the device into line. What fails is tried again at the next call. */
  update(address: string, streaming: boolean): void {
    this.wanted = { address, streaming };
    this.work ??= this.catchUp().finally(() => (this.work = undefined));
  }

  /** The device may have rebooted and lost our level. */
  renew(): void {
    this.applied = false;
  }

  async settled(): Promise<void> {
    await this.work;
  }

  private async catchUp(): Promise<void> {
    while (this.wanted) {
      const { address, streaming } = this.wanted;
      this.wanted = undefined;
      await (streaming ? this.borrow(address) : this.giveBack(address)).catch(() => undefined);
    }
  }

  private async borrow(address: string): Promise<void> {
    if (this.applied) return;
    const state = await this.stateAt(address);
    if (!this.found || state.brightness !== this.level) this.found = state;
    await this.api.setState(address, { on: true, bri: this.level });
    this.applied = true;
  }

  private async giveBack(address: string): Promise<void> {
    if (!this.found) return;
    this.applied = false;
    const state = await this.stateAt(address);
    // What the user has chosen in the meantime stands.
    if (state.brightness === this.level) {
      await this.api.setState(address, {
        on: this.found.on && state.on,
        bri: this.found.brightness,
      });
    }
    this.found = undefined;
  }

  private async stateAt(address: string): Promise<DeviceState> {
    const state = readState(await this.api.get(address, 'state'));
    if (!state) throw new Error('The state has no brightness.');
    return state;
  }
}
