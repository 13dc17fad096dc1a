/** Of 16-bit little-endian PCM, with its channels interleaved. */
export interface SoundFormat {
  readonly sampleRate: number;
  readonly channels: number;
}

export const SAMPLE_RATE = { min: 8000, max: 192_000, whole: true, default: 44_100 };
export const CHANNELS = { min: 1, max: 8, whole: true, default: 2 };
