/* eslint-disable no-control-regex -- These are the first bytes of files. */
const SIGNATURES = {
  MP3: /^ID3[\x02-\x04]\0/,
  Ogg: /^OggS\0/,
  FLAC: /^fLaC[\0\x80]/,
  MP4: /^\0\0\0[^]ftyp/,
  AIFF: /^FORM[^]{4}AIF/,
};
/* eslint-enable no-control-regex */

/** The kind of file that begins with these bytes, if it is a well-known one. */
export function fileKindOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 12);
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}

/**
 * Read as 16-bit PCM, compressed sound and samples of another size or byte order are white noise
 * at nearly full scale, and text is far off centre. Music is neither for long.
 */
export function looksLikePcm(bytes: Buffer, channels: number): boolean {
  const stride = 2 * channels;
  const count = bytes.length / stride;
  for (let channel = 0; channel < channels; channel++) {
    let sum = 0;
    let power = 0;
    let correlation = 0;
    for (let at = 2 * channel, last = 0; at < bytes.length; at += stride) {
      const sample = (((bytes[at + 1] << 24) >> 16) | bytes[at]) / 32_768;
      sum += sample;
      power += sample * sample;
      correlation += sample * last;
      last = sample;
    }
    const isLoudNoise = power > 0.16 * count && Math.abs(correlation) < 0.35 * power;
    if (isLoudNoise || Math.abs(sum) > 0.3 * count) return false;
  }
  return true;
}
