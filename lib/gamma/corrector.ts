import { allocateBytes } from '../base/bytes';
import { isBlank } from '../base/fields';
import { type Depth, type Frame, ledCountOf, samplesOf } from '../frame/frame';
import { PictureLog } from '../frame/picture-log';
import { frameFromBytes } from '../frame/pixels';
import { roundedFrame } from '../frame/rounding';
import type { Update } from '../frame/update';
import { Correction } from './correction';
import { keepTint, liftAt } from './dim-light';
import { type GammaSettings, readGammaSettings, type SettingValues } from './settings';

/** Corrects a stream of updates, and remembers the picture so that new settings show at once. */
export class Corrector {
  /** Whether all that get its frames can take 16 bits, which the depth `auto` then gives them. */
  mayBeDeep: boolean | undefined;
  private values: SettingValues;
  private corrections: Record<Depth, Correction>;
  private readonly picture = new PictureLog();

  constructor(private readonly saved: SettingValues) {
    this.values = saved;
    this.corrections = correctionsFor(saved);
  }

  get settings(): GammaSettings {
    return this.corrections[8].settings;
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
    this.corrections = correctionsFor(values);
    this.values = values;
    return this.picture.updates.map((update) => this.correct(update));
  }

  /** Without remembering it. */
  correct(update: Update): Update {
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
    const { depth: wanted, exponents } = this.settings;
    const settles = wanted === 'auto' && this.mayBeDeep === true;
    const depth = wanted === 16 || settles ? 16 : 8;
    const { exact } = frame;
    if (!exact || (exact.brightness === 1 && depth === 8)) return this.apply(frame, depth, settles);

    const lifts = exponents.map((exponent) => liftAt(exact.brightness, exponent));
    const deep = this.apply({ ...frame, data: exact.data, depth: 16 }, 16, settles, lifts);
    if (exact.brightness < 1) keepTint(samplesOf(deep), deep.channels);
    return depth === 16 ? deep : roundedFrame(deep);
  }

  private apply(frame: Frame, depth: Depth, settles: boolean, lifts?: number[]): Frame {
    const correction = this.corrections[depth];
    const { fill } = frame;
    const channels = correction.channelsFor(frame.channels);
    const data = allocateBytes(ledCountOf(frame) * channels * (depth / 8));
    const corrected = frameFromBytes(data, {
      channels,
      depth,
      fill,
      settles: settles || undefined,
    });
    // A new Buffer starts at an even address, so these samples are a view of it and not a copy.
    correction.apply(samplesOf(frame), frame.channels, samplesOf(corrected), lifts);
    return corrected;
  }
}

function correctionsFor(values: SettingValues): Record<Depth, Correction> {
  const settings = readGammaSettings(values);
  return { 8: new Correction(settings, 8), 16: new Correction(settings, 16) };
}
