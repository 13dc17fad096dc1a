import { InputError } from '../base/errors';
import { Fields } from '../base/fields';
import { describe } from '../base/values';
import { Analysis } from './analysis/analysis';
import { type Measures, measuresOf } from './measures';
import { CHANNELS, SAMPLE_RATE, type SoundFormat } from './sound-format';

/** Measures music. It counts samples and reads no clock, so any chunking gives the same. */
export class MusicAnalyzer {
  private readonly analysis: Analysis;

  constructor(format: Partial<SoundFormat> = {}) {
    const fields = new Fields(format);
    this.analysis = new Analysis({
      sampleRate: fields.number('sampleRate', SAMPLE_RATE) ?? SAMPLE_RATE.default,
      channels: fields.number('channels', CHANNELS) ?? CHANNELS.default,
    });
  }

  /** Takes 16-bit little-endian samples, and gives measures for every 10 ms that they complete. */
  push(pcm: Uint8Array): Measures[] {
    if (!ArrayBuffer.isView(pcm))
      throw new InputError(`The sound is ${describe(pcm)}, but must be a Buffer of 16-bit PCM.`);
    return this.analysis
      .push(new Uint8Array(pcm.buffer, pcm.byteOffset, pcm.byteLength))
      .map(measuresOf);
  }
}
