import type { Clock, Timer } from '../base/clock';
import type { Log } from '../base/status';
import type { StageSettings } from '../output/settings';
import { OutputStage } from '../output/stage';
import { TEST_PATTERN_MILLISECONDS } from '../output/test-pattern';
import { WledLink } from './link';
import type { WledSettings } from './settings';

/** The dialog has already shown what the link would warn of. */
const NO_LOG: Log = { log: () => undefined, warn: () => undefined, error: () => undefined };

/** The test pattern, sent with settings that are not deployed yet. */
export class TestPatternRun {
  private readonly link: WledLink;
  private readonly stage: OutputStage;
  private resumeDeployed: (() => void) | undefined;
  private timer: Timer | undefined;
  private ended: Promise<void> | undefined;

  constructor(
    settings: WledSettings,
    stageSettings: StageSettings,
    private readonly clock: Clock,
  ) {
    this.link = new WledLink({ ...settings, brightness: undefined }, clock, NO_LOG);
    this.stage = new OutputStage(this.link, stageSettings, clock);
  }

  /** Resolves once the pattern is on its way. `deployed` would draw over it, so that pauses. */
  async start(deployed?: WledLink): Promise<void> {
    await this.link.introduced;
    if (this.ended) return;
    try {
      if (!this.link.ready) throw new Error(`${this.link.settings.host} was not found.`);
      this.stage.showTestPattern();
    } catch (error) {
      await this.end();
      throw error;
    }
    if (deployed?.settings.host === this.link.settings.host) {
      this.resumeDeployed = deployed.pauseFrames();
    }
    this.timer = this.clock.after(TEST_PATTERN_MILLISECONDS, () => void this.end());
  }

  end(): Promise<void> {
    this.timer?.cancel();
    this.stage.close();
    return (this.ended ??= this.link.close().finally(this.resumeDeployed));
  }
}
