import { Alarm } from '../base/alarm';
import type { Clock } from '../base/clock';
import { messageOf } from '../base/errors';
import { OutageLog } from '../base/outage-log';
import { Signal } from '../base/signal';
import type { Log, Status } from '../base/status';
import type { Channels } from '../frame/frame';
import type { DeviceMatrix, Link, Pace, StripShape } from '../output/link';
import type { StateCommand } from './command';
import { Control } from './control';
import { FrameEncoder } from './frame-encoder';
import { Monitor, type News } from './monitor';
import { JsonApi } from './net/json-api';
import { type Resolver, systemResolver } from './net/resolve';
import { Transport } from './net/transport';
import { Plan } from './plan';
import { report } from './reporter';
import { ConflictWatch, type Streams } from './conflicts';
import type { WledSettings } from './settings';

/** How long the first frame waits for the device to tell its length and port. */
const GRACE = 500;
/** A name server may take far longer to fail than the device's HTTP is given. */
const LONGEST_LEARNING = 5000;

/** The way to one WLED: frames go by UDP whatever happens, while HTTP tells how they fare. */
export class WledLink implements Link {
  readonly changed = new Signal();
  readonly statusChanged = new Signal();
  status: Status = { level: 'waiting', text: 'connecting' };
  isLearning = true;
  /** Resolves when the device has answered or failed for the first time. */
  readonly introduced: Promise<void>;
  private markIntroduced!: () => void;
  private plan: Plan;
  /** What is being streamed, if anything. */
  private shape: StripShape | undefined;
  private gate: 'grace' | 'open' | 'paused' | 'closed' = 'grace';
  private readonly grace: Alarm;
  private readonly learningEnd: Alarm;
  private readonly api: JsonApi;
  private readonly transport: Transport;
  private readonly encoder: FrameEncoder;
  private readonly monitor: Monitor;
  private readonly control: Control;
  private readonly conflicts: ConflictWatch;
  private readonly outages: OutageLog;

  constructor(
    readonly settings: WledSettings,
    clock: Clock,
    log: Log,
    resolve: Resolver = systemResolver(clock),
    streams: Streams = new Map(),
  ) {
    this.introduced = new Promise((settle) => (this.markIntroduced = settle));
    this.plan = new Plan(settings);
    this.encoder = new FrameEncoder(clock);
    this.outages = new OutageLog(log, clock);
    this.conflicts = new ConflictWatch(streams, clock, () => this.refresh());
    this.api = new JsonApi(settings.httpPort, clock);
    this.grace = new Alarm(clock, () => this.endGrace());
    this.learningEnd = new Alarm(clock, () => this.endLearning());
    this.learningEnd.setAfter(LONGEST_LEARNING);
    this.transport = new Transport(clock, {
      onBouncing: (): void => this.noteBouncing(),
      onDrained: (): void => this.changed.emit(),
    });
    this.monitor = new Monitor({
      host: settings.host,
      api: this.api,
      clock,
      resolve,
      traffic: (): 'none' | 'flowing' | 'bouncing' =>
        this.transport.bouncing ? 'bouncing' : this.shape ? 'flowing' : 'none',
      onAddress: (address): void => this.aimAt(address),
      onReport: (news): void => this.takeReport(news),
      onError: (error): void => log.error(messageOf(error)),
    });
    this.control = new Control({
      api: this.api,
      transport: this.transport,
      monitor: this.monitor,
      clock,
      brightness: settings.brightness,
      plan: (): Plan => this.plan,
      isShared: (): boolean => this.conflicts.isShared,
      repaint: (): void => this.refresh(),
    });
    this.monitor.start();
  }

  get ready(): boolean {
    return this.gate === 'open' && !this.transport.clogged;
  }

  get ledCount(): number | undefined {
    return this.plan.device?.info.ledCount;
  }

  get matrix(): DeviceMatrix | undefined {
    const { info, config } = this.plan.device ?? {};
    return info?.matrix && { ...info.matrix, mapsItself: config?.mapsStream ?? true };
  }

  get assumedLedCount(): number {
    return this.plan.assumedLedCount;
  }

  channelsFor(wanted: Channels): Channels {
    return this.plan.channelsFor(wanted);
  }

  checkFits(shape: StripShape): void {
    this.plan.checkFits(shape);
  }

  paceFor(shape: StripShape): Pace {
    return this.plan.paceFor(shape);
  }

  send(pixels: Uint8Array, shape: StripShape): void {
    const { plan, control, shape: before } = this;
    this.shape = shape;
    if (!before) control.beginStream();
    if (!control.holdsFrames) {
      const { brightness } = control;
      const dimmed = brightness.applyTo(pixels, plan);
      const packets = this.encoder.encode(dimmed, shape, plan, brightness.dimmer);
      this.transport.sendFrame(plan.routeFor(shape).port, packets);
    }
    if (before?.ledCount === shape.ledCount && before.channels === shape.channels) return;
    if (!before) this.monitor.hurry();
    this.announceStream();
    this.updateStatus();
  }

  release(): void {
    if (!this.shape) return;
    this.shape = undefined;
    this.encoder.forget();
    this.control.endStream();
    this.announceStream();
    this.monitor.hurry();
    this.updateStatus();
  }

  async command(command: StateCommand): Promise<void> {
    // A picture that came before the command must leave before it, or it would undo an "off".
    if (this.gate === 'grace') await this.introduced;
    await this.control.send(command);
    this.monitor.hurry();
  }

  /** Sends no frames until the returned function is called, so that another sender is seen. */
  pauseFrames(): () => void {
    if (this.gate === 'open') this.gate = 'paused';
    return (): void => {
      if (this.gate !== 'paused') return;
      this.gate = 'open';
      this.repaint();
    };
  }

  /** Resolves once the device has been handed back, or has taken too long over it. */
  async close(): Promise<void> {
    this.gate = 'closed';
    this.grace.clear();
    this.learningEnd.clear();
    this.release();
    this.monitor.close();
    this.markIntroduced();
    await this.control.settle();
    this.api.close();
    this.transport.close();
  }

  private announceStream(): void {
    const { plan, shape } = this;
    const { address } = this.monitor;
    if (!shape || address === undefined) {
      this.conflicts.streamTo(undefined);
      return;
    }
    this.conflicts.streamTo({
      address,
      port: plan.routeFor(shape).port,
      httpPort: plan.device && this.settings.httpPort,
      universe: plan.sendsDmx ? plan.dmxPatch(shape.channels).universe : undefined,
    });
  }

  private aimAt(address: string): void {
    if (!this.transport.hasAddress) this.grace.setAfter(GRACE);
    this.transport.aimAt(address);
  }

  private endGrace(): void {
    if (this.gate !== 'grace' || !this.transport.hasAddress) return;
    this.grace.clear();
    this.gate = 'open';
    this.changed.emit();
  }

  private endLearning(): void {
    if (!this.isLearning) return;
    this.learningEnd.clear();
    this.isLearning = false;
    this.changed.emit();
  }

  private takeReport(news: News): void {
    const before = this.plan;
    this.plan = new Plan(this.settings, this.monitor.device);
    this.control.noteReport(news === 'restarted');
    this.announceStream();
    this.updateStatus();
    if (news || this.plan.differsFrom(before)) this.repaint();
    this.endLearning();
    this.endGrace();
    this.markIntroduced();
  }

  private noteBouncing(): void {
    this.monitor.hurry();
    this.updateStatus();
  }

  private refresh(): void {
    this.updateStatus();
    this.repaint();
  }

  private repaint(): void {
    this.encoder.forget();
    this.changed.emit();
  }

  private updateStatus(): void {
    if (this.gate === 'closed') return;
    const situation = {
      plan: this.plan,
      shape: this.shape,
      contact: this.monitor.contact,
      bouncing: this.transport.bouncing,
      brightness: this.control.brightness,
      hasConflict: this.conflicts.hasConflict,
    };
    const status = report(situation, this.outages);
    if (status.level === this.status.level && status.text === this.status.text) return;
    this.status = status;
    this.statusChanged.emit();
  }
}
