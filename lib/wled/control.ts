import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { ALONE, BrightnessLoan } from './brightness-loan';
import { type Levels, levelsIn, type StateCommand } from './command';
import { isAtLeast, readState } from './device';
import { encodeExit } from './encode/realtime';
import type { Monitor } from './monitor';
import type { JsonApi } from './net/json-api';
import type { Transport } from './net/transport';
import { levelOf, type Plan } from './plan';
import { StreamBrightness } from './stream-brightness';

export interface ControlOptions {
  readonly api: JsonApi;
  readonly transport: Transport;
  readonly monitor: Monitor;
  readonly clock: Clock;
  /** In %, while streaming. */
  readonly brightness: number | undefined;
  plan(): Plan;
  /** Whether somebody else is known to stream to the device, whom an exit would interrupt. */
  isShared(): boolean;
  /** The picture is to be sent again: it has another brightness, or an exit may have wiped it. */
  repaint(): void;
}

/** In milliseconds. */
const EXIT_REPEAT = 100;
/** How long HTTP may hold up the start or the end of a stream. */
const LONGEST_HOLD = 300;
/** How long WLED is given to load a preset from its flash. */
const PRESET_TIME = 250;
/** How long a device may hold up a deploy. */
const LONGEST_CLOSE = 3000;

/** All that is said to the device besides frames: commands, and the start and end of a stream. */
export class Control {
  readonly brightness: StreamBrightness;
  /** A dimmer channel would overwrite the state that is to be put back, so frames wait until it is read. */
  holdsFrames = false;
  private streaming = false;
  /** Counts starts and ends, so that an end that is still under way can tell that it is outdated. */
  private turn = 0;
  /** A preset brings its own power and brightness, so those asked for since are set again after it. */
  private afterPreset: { levels?: Levels; isHeld: boolean } | undefined;
  private readonly level: number | undefined;
  private readonly loan: BrightnessLoan;
  private readonly holdEnd: Alarm;
  private readonly unfinished = new Set<Promise<unknown>>();

  constructor(private readonly options: ControlOptions) {
    const { api, clock, brightness } = options;
    this.level = brightness === undefined ? undefined : levelOf(brightness);
    this.brightness = new StreamBrightness(clock, () => options.repaint());
    this.holdEnd = new Alarm(clock, () => this.endHold());
    this.loan = new BrightnessLoan({
      api,
      wanted: (): Levels => ({ on: !this.brightness.isOff, bri: this.brightness.level }),
      onFound: (state): void => {
        if (this.level === undefined) this.brightness.noteState(state, clock.now());
        this.endHold();
      },
      onSet: (): void => {
        this.brightness.noteResent();
        this.restoreFades();
      },
      onRestored: (): void => this.restoreFades(),
    });
  }

  beginStream(): void {
    this.streaming = true;
    this.turn++;
    this.brightness.begin(this.level);
    this.holdsFrames = this.options.plan().sendsDimmer;
    if (this.holdsFrames) this.holdEnd.setAfter(LONGEST_HOLD);
    this.loan.renew();
    this.updateLoan();
  }

  endStream(): void {
    this.streaming = this.holdsFrames = false;
    this.holdEnd.clear();
    this.inBackground(this.handBack(++this.turn));
    this.brightness.end();
  }

  /** Call after each look at the device. */
  noteReport(restarted: boolean): void {
    const { device, stateAskedAt } = this.options.monitor;
    if (restarted) this.loan.renew();
    if (restarted && this.brightness.isOff) {
      this.brightness.noteResent();
      this.inBackground(this.postAtOnce({ on: false, ...ALONE }));
    }
    const awaitsLevel = this.streaming && this.borrows && !this.loan.isSet;
    if (device?.state && !awaitsLevel) this.brightness.noteState(device.state, stateAskedAt);
    this.updateLoan();
  }

  async send(command: StateCommand): Promise<void> {
    const { address, device, contact } = this.options.monitor;
    // A device that has never answered may merely have its HTTP behind a firewall.
    if (address === undefined || (device && contact.kind === 'unreachable')) {
      throw new Error(
        `${this.options.plan().settings.host} is unreachable, so the command was not sent.`,
      );
    }
    const { ps, ...rest } = command;
    if (rest.on === 't') {
      if (this.streaming) rest.on = this.brightness.isOff || this.brightness.isOffInWled;
      else if (ps !== undefined || this.afterPreset) rest.on = !(await this.isOn(address));
    }
    const levels = levelsIn(rest);
    if (ps !== undefined) this.afterPreset = { isHeld: this.streaming };
    if (levels) this.noteLevels(levels);
    if (ps !== undefined) {
      // Alone, because WLED does not carry out what stands beside a preset.
      await this.post({ ps });
      this.inBackground(this.followPreset());
    }
    // Under "Force max brightness" a fade is not seen, unless the stream ends while it runs.
    const skipsFade = this.streaming && device?.config?.forcesBrightness;
    if (levels || rest.on === 't') await (skipsFade ? this.postAtOnce(rest) : this.post(rest));
  }

  /** Waits for what the end of a stream and the last commands have set going. */
  async settle(): Promise<void> {
    await this.wait(LONGEST_CLOSE, Promise.all([...this.unfinished, this.loan.settled()]));
  }

  private get borrows(): boolean {
    return this.level !== undefined || this.options.plan().sendsDimmer;
  }

  /** WLED then takes DDP and DMX frames, but not the packet that ends them. */
  private get realtimeIsOff(): boolean {
    return this.options.monitor.device?.config?.realtime === false;
  }

  private updateLoan(): void {
    const { address, device, contact } = this.options.monitor;
    if (address === undefined || !device || contact.kind === 'unreachable') return;
    if (this.streaming ? this.borrows : this.loan.isOpen) this.loan.update(address, this.streaming);
  }

  private endHold(): void {
    if (!this.holdsFrames) return;
    this.holdsFrames = false;
    this.holdEnd.clear();
    this.options.repaint();
  }

  private async handBack(turn: number): Promise<void> {
    const isCurrent = (): boolean => turn === this.turn;
    // The brightness first, or WLED's own effect would flash up at ours.
    if (this.loan.isOpen) {
      const { level = 0, isOff, isOffInWled } = this.brightness;
      const believed = { on: !isOff && !isOffInWled, brightness: level, overridden: false };
      this.updateLoan();
      await this.wait(LONGEST_HOLD, this.loan.settled());
      const overdue = isCurrent() ? this.loan.restoration(believed) : undefined;
      if (overdue) {
        this.sendUdp(Buffer.from(JSON.stringify(overdue)));
        this.restoreFades();
      }
    }
    if (isCurrent()) {
      this.sendExit();
      const { address } = this.options.monitor;
      // If this fails, WLED's own timeout ends the stream.
      const byHttp =
        this.realtimeIsOff && address !== undefined && !this.options.isShared()
          ? this.options.api.setState(address, { live: false })
          : undefined;
      await Promise.allSettled([byHttp, this.wait(EXIT_REPEAT)]);
    }
    // The exit may be lost, or change places with a frame on another port: the last word is repeated.
    if (isCurrent()) this.sendExit();
    else this.options.repaint();
    if (!this.afterPreset || this.streaming) return;
    this.afterPreset.isHeld = false;
    await this.followPreset();
  }

  private noteLevels(levels: Levels): void {
    this.brightness.noteCommand(levels, this.streaming, this.options.plan());
    this.loan.noteCommand(levels);
    const { afterPreset } = this;
    if (afterPreset) afterPreset.levels = { ...afterPreset.levels, ...levels };
  }

  /** WLED holds a preset back during most streams, so this runs again when one has ended. */
  private async followPreset(): Promise<void> {
    const { afterPreset } = this;
    await this.wait(PRESET_TIME);
    if (!afterPreset || afterPreset !== this.afterPreset) return;
    if (!afterPreset.isHeld) this.afterPreset = undefined;
    if (afterPreset.levels) await this.post(afterPreset.levels);
  }

  private async isOn(address: string): Promise<boolean> {
    const reply = await this.options.api.get(address, 'state').catch(() => undefined);
    return readState(reply)?.on ?? false;
  }

  /** By UDP, which needs no HTTP and reaches a broadcast address, unless WLED would not listen. */
  private async post(state: object): Promise<void> {
    const { address, device } = this.options.monitor;
    const needsHttp = device && !isAtLeast(device.info, this.realtimeIsOff ? '16.0.0' : '0.11.0');
    if (needsHttp && address !== undefined) await this.options.api.setState(address, state);
    else this.sendUdp(Buffer.from(JSON.stringify(state)));
  }

  private async postAtOnce(state: object): Promise<void> {
    await this.post({ ...state, tt: 0 });
    this.restoreFades();
  }

  /** Since 0.14, `tt` holds until a fade has run: after a zero, WLED would never fade again. */
  private restoreFades(): void {
    const tt = this.options.monitor.device?.state?.fadeTime;
    if (tt) this.inBackground(this.post({ ...ALONE, tt }));
  }

  private sendExit(): void {
    if (!this.options.isShared()) this.sendUdp(encodeExit());
  }

  private sendUdp(packet: Buffer): void {
    this.options.transport.sendControl(this.options.plan().syncPort, packet);
  }

  /** Nobody waits to hear of a failure; the monitor reports a device that is gone. */
  private inBackground(work: Promise<void>): void {
    const tracked = work.catch(() => undefined).finally(() => this.unfinished.delete(tracked));
    this.unfinished.add(tracked);
  }

  /** Waits this long, or until the work is done if that is sooner. */
  private wait(milliseconds: number, work?: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      const timer = this.options.clock.after(milliseconds, resolve);
      void work?.then(() => {
        timer.cancel();
        resolve();
      });
    });
  }
}
