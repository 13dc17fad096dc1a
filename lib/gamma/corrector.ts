import { isBlank } from '../base/fields';
import { type Frame, ledCountOf, samplesOf } from '../frame/frame';
import { PictureLog } from '../frame/picture-log';
import type { Update } from '../frame/update';
import { Correction } from './correction';
import { type GammaSettings, readGammaSettings, type SettingValues } from './settings';

/** Corrects a stream of updates, and remembers the picture so that new settings show at once. */
export class Corrector {
  private values: SettingValues;
  private correction: Correction;
  private readonly picture = new PictureLog();

  constructor(private readonly saved: SettingValues) {
    this.values = saved;
    this.correction = new Correction(readGammaSettings(saved));
  }

  get settings(): GammaSettings {
    return this.correction.settings;
  }

  pass(update: Update): Update {
    this.picture.add(update);
    return this.correct(update);
  }

  /**
   * Applies all the changes or, if one is wrong, none; a blank value goes back to the saved one.
   * Returns the updates that draw the picture anew.
   */
  change(changes: SettingValues): Update[] {
    const values = { ...this.values };
    for (const [name, value] of Object.entries(changes)) {
      values[name] = isBlank(value) ? this.saved[name] : value;
    }
    this.correction = new Correction(readGammaSettings(values));
    this.values = values;
    return this.picture.updates.map((update) => this.correct(update));
  }

  private correct(update: Update): Update {
    switch (update.kind) {
      case 'frame':
        return { kind: 'frame', frame: this.correctFrame(update.frame) };
      case 'edit':
        return {
          kind: 'edit',
          edit: { ...update.edit, color: this.correctFrame(update.edit.color) },
        };
      case 'release':
        return update;
    }
  }

  private correctFrame(frame: Frame): Frame {
    const depth = this.settings.depth === 16 ? 16 : 8;
    const channels = this.correction.channelsFor(frame.channels);
    const data = Buffer.allocUnsafe(ledCountOf(frame) * channels * (depth / 8));
    const corrected: Frame = { data, channels, depth, fill: frame.fill };
    // A new Buffer starts at an even address, so these samples are a view of it and not a copy.
    this.correction.apply(samplesOf(frame), frame.channels, samplesOf(corrected));
    return corrected;
  }
}
