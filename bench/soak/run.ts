import { setTimeout as sleep } from 'node:timers/promises';
import type { Census } from './agent';
import { allPassed, type Check, checkEmpty, checkRunning, type Outcome } from './checks';
import { REDEPLOYS } from './deploys';
import type { Devices } from './devices';
import { Dice } from './dice';
import { type Faults, MISHAPS, type Scene } from './faults';
import { soakFlow, TAB } from './flow';
import type { NodeRedProcess } from './node-red-process';
import { type View, viewsOf, wrongPictures } from './pictures';
import { poll } from './poll';

/** Times are in milliseconds. */
export interface SoakOptions {
  /** Zero is the short form: each fault once, in order, briefly, and with no calm between them. */
  readonly duration: number;
  readonly seed: string;
  /** How long a picture may take to come back, and anything else to happen. */
  readonly patience: number;
  readonly onOutcome?: (outcome: Outcome) => void;
}

/** The long ones outlast every timeout in the flow and in the devices. */
const OUTAGES = [50, 500, 3000, 12_000];
const SHORT_OUTAGE = 500;
const CALM = 2000;

/** The course of a soak, from an empty Node-RED to one that is running the flow. */
export class Run {
  readonly outcomes: Outcome[] = [];
  readonly resourceChecks: Check[] = [];
  private readonly scene: Scene;
  private views: View[];
  private readonly lastOver = new Map<string, number>();
  private fault = '';

  constructor(
    private readonly red: NodeRedProcess,
    devices: Devices,
    private readonly options: SoakOptions,
  ) {
    const dice = new Dice(options.seed);
    this.scene = {
      ...devices,
      red,
      dice,
      flow: soakFlow(devices),
      outage: (): Promise<void> => sleep(this.isShort ? SHORT_OUTAGE : dice.pick(OUTAGES)),
      restFor: (time): Promise<void> => this.restFor(time),
      expect: (what, isSo): Promise<void> => this.expect(what, isSo),
    };
    this.views = viewsOf(devices, red);
  }

  async play(): Promise<void> {
    const { red, isShort } = this;
    const start = performance.now();
    const allFaults = { ...MISHAPS, ...REDEPLOYS };
    const empty = await red.call('census');
    await this.deploy();
    // Code is loaded and compiled at its first use, which is no leak.
    if (!isShort) await this.round(allFaults);
    const running = await red.call('census');

    await this.rounds(isShort ? REDEPLOYS : allFaults, start + this.options.duration / 2);
    // A deploy would free what a node has hoarded, so the second half has none.
    await this.rounds(MISHAPS, start + this.options.duration);
    await this.settle((now) => checkRunning(running, now, isShort ? 'cold' : 'warm'));

    await red.deploy([TAB]);
    await this.settle((now) => checkEmpty(empty, now));
    // This deploy is for SIGTERM to end, which Python must also obey while it is still loading.
    if (isShort) this.views = this.views.filter(({ name }) => name !== 'python');
    await this.deploy();
  }

  private get isShort(): boolean {
    return this.options.duration === 0;
  }

  private deploy(): Promise<void> {
    return this.inflict('deploy into an empty Node-RED', ({ red, flow }) => red.deploy(flow));
  }

  private async rounds(faults: Faults, until: number): Promise<void> {
    await this.round(faults);
    while (performance.now() < until) await this.round(faults, until);
  }

  private async round(faults: Faults, until = Infinity): Promise<void> {
    const listed = Object.entries(faults);
    for (const [name, cause] of this.isShort ? listed : this.scene.dice.shuffled(listed)) {
      if (performance.now() < until) await this.inflict(name, cause);
    }
  }

  private async inflict(fault: string, cause: Faults[string]): Promise<void> {
    const { patience, onOutcome } = this.options;
    const linesBefore = this.red.log.length;
    this.fault = fault;
    await cause(this.scene);
    // So that a spectrum which has frozen is a wrong picture.
    this.scene.musician.changeNote();
    const causeGone = performance.now();
    let wrong = await wrongPictures(this.views, patience);
    const recovery = performance.now() - causeGone;
    if (wrong.length === 0 && !this.isShort) {
      await sleep(CALM);
      wrong = await wrongPictures(this.views, patience);
    }
    this.lastOver.set(fault, performance.now());
    const outcome = { fault, recovery, wrong, logLines: this.red.log.length - linesBefore };
    this.outcomes.push(outcome);
    onOutcome?.(outcome);
    if (wrong.length > 0) throw new Error('A picture did not come back.');
  }

  private restFor(time: number): Promise<void> {
    const since = this.lastOver.get(this.fault) ?? -Infinity;
    return sleep(Math.max(since + time - performance.now(), 0));
  }

  private async expect(what: string, isSo: () => unknown): Promise<void> {
    if (await poll(isSo, Boolean, this.options.patience)) return;
    throw new Error(`In "${this.fault}", ${what} never came.`);
  }

  /** Spare script processes and idle connections take some seconds to go. */
  private async settle(judge: (census: Census) => Check[]): Promise<void> {
    const look = async (): Promise<Check[]> => judge(await this.red.call('census'));
    this.resourceChecks.push(...(await poll(look, allPassed, this.options.patience)));
  }
}
