import { InputError } from '../base/errors';
import type { Fields } from '../base/fields';
import type { Log } from '../base/status';
import { describe, isRecord } from '../base/values';
import { readStageSettings, type StageSettings } from '../output/settings';
import { OutputStage } from '../output/stage';
import { AdalightLink } from './link';
import { type LinkSettings, readLinkSettings } from './settings';
import type { System } from './system';

export interface DeviceSettings {
  readonly link: LinkSettings;
  readonly stage: StageSettings;
}

export function readDeviceSettings(fields: Fields): DeviceSettings {
  return { link: readLinkSettings(fields), stage: readStageSettings(fields) };
}

/** One board with its output stage. Nothing leaves until its link is opened. */
export class AdalightDevice {
  readonly link: AdalightLink;
  readonly stage: OutputStage;

  constructor(
    readonly settings: DeviceSettings,
    system: System,
    log: Log,
  ) {
    this.link = new AdalightLink(settings.link, system, log);
    this.stage = new OutputStage(this.link, settings.stage, system.clock);
  }

  /** Carries out the payload `{storeIdle: true}`, and answers undefined to any other. */
  command({ payload }: { readonly payload?: unknown }): Promise<void> | undefined {
    const isCommand = isRecord(payload) && Object.hasOwn(payload, 'storeIdle');
    return isCommand ? this.storeIdle(payload.storeIdle) : undefined;
  }

  close(): Promise<void> {
    this.stage.close();
    return this.link.close();
  }

  private async storeIdle(value: unknown): Promise<void> {
    if (value !== true) throw new InputError(`storeIdle is ${describe(value)}, but must be true.`);
    const picture = this.stage.picture();
    if (!picture) throw new InputError('There is no picture to store. Send one first.');
    await this.link.storeIdle(picture.data);
  }
}
